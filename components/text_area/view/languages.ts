/** Which grammar a file takes. This is known without loading any. */

/** By grammar: extensions, whole names, and programs after `#!`, in lower case. */
const NAMES: Readonly<Record<string, string>> = {
  awk: "awk",
  bash: "sh bash zsh ksh dash bashrc zshrc profile bash_profile",
  c: "c h",
  clojure: "clj cljs edn",
  cmake: "cmake cmakelists.txt",
  cpp: "cc cpp cxx hh hpp hxx",
  csharp: "cs",
  css: "css",
  dart: "dart",
  diff: "diff patch",
  dockerfile: "dockerfile containerfile",
  elixir: "ex exs",
  erlang: "erl hrl",
  go: "go",
  graphql: "graphql gql",
  haskell: "hs",
  ini: "ini toml cfg gitconfig editorconfig service desktop",
  java: "java",
  javascript: "js mjs cjs jsx node",
  json: "json jsonc",
  julia: "jl",
  kotlin: "kt kts",
  latex: "tex sty",
  lisp: "lisp el",
  lua: "lua",
  makefile: "mk makefile gnumakefile",
  markdown: "md markdown",
  nix: "nix",
  ocaml: "ml mli",
  perl: "pl pm perl",
  php: "php",
  powershell: "ps1",
  protobuf: "proto",
  python: "py pyi python",
  r: "r",
  ruby: "rb ruby gemfile rakefile",
  rust: "rs",
  scala: "scala",
  scheme: "scm",
  scss: "scss",
  sql: "sql",
  swift: "swift",
  typescript: "ts mts cts tsx deno",
  vim: "vim vimrc",
  xml: "xml html htm svg xsd xsl",
  yaml: "yml yaml",
};

/** Returns the grammar for a file's name, or else for the `#!` with which it begins. */
export function languageOf(name: string, beginning: string): string | undefined {
  const program = /^#!\s*\S*\/(?:env\s+(?:-\S+\s+)*)?([a-z]+)/.exec(beginning)?.[1];
  for (const word of [name.toLowerCase(), name.toLowerCase().split(".").at(-1), program]) {
    const found = Object.keys(NAMES).find((key) => NAMES[key].split(" ").includes(word ?? ""));
    if (found) return found;
  }
}

/**
 * The named themes, each as the `<theme>` attributes that it stands for. They colour what nitwm
 * draws, never what programs print, so most are named for the terminal scheme that they go with.
 */
export const THEMES: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  default: {},
  mono: { colors: "no" },
  genode: colors("#8fb4ff", "#6a7389", "#8fd19e", "#ffcf70", "#ff7b7b", "#192532", "#dfe6f0"),
  nord: colors("#88c0d0", "#6c7a96", "#a3be8c", "#ebcb8b", "#bf616a", "#3b4252", "#e5e9f0"),
  gruvbox: colors("#fe8019", "#928374", "#b8bb26", "#fabd2f", "#fb4934", "#3c3836", "#ebdbb2"),
  dracula: colors("#bd93f9", "#7280b4", "#50fa7b", "#f1fa8c", "#ff5555", "#343746", "#f8f8f2"),
  solarized: colors("#268bd2", "#657b83", "#859900", "#b58900", "#dc322f", "#073642", "#93a1a1"),
  paper: colors("#1f5fbf", "#80858f", "#2a7d3f", "#a35c00", "#c22f2f", "#e6e4df", "#2b2d33"),
};

function colors(...values: string[]): Record<string, string> {
  const [accent, muted, good, warning, error, bar, bar_text] = values;
  return { accent, muted, good, warning, error, bar, bar_text };
}

/** The characters that nitwm draws with. Each is one cell wide, and in every common terminal font. */
export interface Glyphs {
  readonly horizontal: string;
  readonly vertical: string;
  readonly heavyHorizontal: string;
  readonly heavyVertical: string;
  /** Top left, top right, bottom left, bottom right. */
  readonly corners: Readonly<Record<"rounded" | "plain" | "heavy", string>>;
  /** Joins thin lines; the index adds up 1 for a line upward, 2 right, 4 down and 8 left. */
  readonly junctions: string;
  readonly close: string;
  readonly maximize: string;
  readonly restore: string;
  readonly ellipsis: string;
  /** Points at the chosen row, or at a line of input. */
  readonly pointer: string;
  readonly separator: string;
  /** Marks activity, or unsaved changes. */
  readonly dot: string;
  /** The filled part of a scroll bar or meter, and the rest. */
  readonly full: string;
  readonly empty: string;
  /** Left, down, up, right. */
  readonly arrows: string;
}

export const UNICODE_GLYPHS: Glyphs = {
  horizontal: "─",
  vertical: "│",
  heavyHorizontal: "━",
  heavyVertical: "┃",
  corners: { rounded: "╭╮╰╯", plain: "┌┐└┘", heavy: "┏┓┗┛" },
  junctions: " │─└││┌├─┘─┴┐┤┬┼",
  close: "×",
  maximize: "□",
  restore: "■",
  ellipsis: "…",
  pointer: "›",
  separator: "·",
  dot: "•",
  full: "█",
  empty: "░",
  arrows: "←↓↑→",
};

export const ASCII_GLYPHS: Glyphs = {
  horizontal: "-",
  vertical: "|",
  heavyHorizontal: "=",
  heavyVertical: "|",
  corners: { rounded: "++++", plain: "++++", heavy: "####" },
  junctions: " |-+||++-+-+++++",
  close: "x",
  maximize: "^",
  restore: "v",
  ellipsis: "~",
  pointer: ">",
  separator: "-",
  dot: "*",
  full: "#",
  empty: ".",
  arrows: "<v^>",
};

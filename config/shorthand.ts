import { childOf, childrenOf, element, type XmlNode } from "./xml.ts";

/** The component that understands each element which may stand at the top of a config. */
const BY_ELEMENT: Readonly<Record<string, string>> = {
  rules: "layouter",
  focus: "layouter",
  domain: "nitpicker",
  "global-key": "nitpicker",
  background: "nitpicker",
  capture: "nitpicker",
  event: "nitpicker",
  bool: "global_keys_handler",
  controls: "decorator",
  remap: "event_filter",
  flow: "clipboard",
  on: "hooks",
  channel_list: "mixer",
  output: "mixer",
};

const POLICY = { domain: "nitpicker", role: "wm", report: "report_rom", color: "decorator" };
const KEY = { name: "global_keys_handler", bool: "global_keys_handler" };
const NITPICKER_REPORTS = "focus hover pointer keystate clicked panorama displays".split(" ");

/** Elements that several components know: the first of these attributes decides, else `""`. */
const BY_ATTRIBUTE: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  policy: { ...POLICY, gradient: "decorator", "": "layouter" },
  "default-policy": { ...POLICY, gradient: "decorator", "": "layouter" },
  press: { ...KEY, "": "layouter" },
  release: { ...KEY, "": "layouter" },
  default: { out_volume: "mixer", volume: "mixer", muted: "mixer" },
  report: {
    name: "global_keys_handler",
    rules: "layouter",
    ...Object.fromEntries(NITPICKER_REPORTS.map((name) => [name, "nitpicker"])),
  },
};

/** The same for attributes of `<config>`. */
const ROOT_ATTRIBUTES: Readonly<Record<string, string>> = {
  rules: "layouter",
  focus: "nitpicker",
  verbose_sessions: "mixer",
  verbose_changes: "mixer",
};

/** The names that shorthand adds to those that init knows. */
export const SHORTHAND_ELEMENTS: readonly string[] = Object.keys({
  ...BY_ELEMENT,
  ...BY_ATTRIBUTE,
});

function componentOf({ type, attrs }: XmlNode): string | undefined {
  if (Object.hasOwn(BY_ELEMENT, type)) return BY_ELEMENT[type];
  if (!Object.hasOwn(BY_ATTRIBUTE, type)) return;
  const table = BY_ATTRIBUTE[type];
  return table[Object.keys(table).find((name) => attrs[name] !== undefined) ?? ""];
}

/**
 * Returns the rules that take keys to the global keys handler. Genode has them in nitpicker's
 * config, so a file that is only the handler's has none; one that has any is taken at its word.
 */
function impliedGlobalKeys(config: XmlNode): XmlNode[] {
  const nitpicker = childrenOf(config, "start").find(({ attrs }) => attrs.name === "nitpicker");
  const written = [config, childOf(nitpicker, "config")]
    .flatMap((node) => childrenOf(node, "global-key"));
  if (written.some(({ attrs }) => attrs.label?.includes(KEY.name))) return [];
  const names = childrenOf(config, "press", "release").flatMap(({ attrs }) => attrs.name ?? []);
  return [...new Set(names)].map((name) => ({
    ...element("global-key", { name, label: `${KEY.name} -> input` }),
    builtIn: true,
  }));
}

/** Returns a user's config with what stands at the top moved into the start that it is meant for. */
export function expandShorthand(config: XmlNode): XmlNode {
  const moved = new Map<string, { attrs: Record<string, string>; children: XmlNode[] }>();
  const share = (name: string): { attrs: Record<string, string>; children: XmlNode[] } =>
    moved.get(name) ?? moved.set(name, { attrs: {}, children: [] }).get(name)!;
  const attrs = { ...config.attrs };
  for (const [name, component] of Object.entries(ROOT_ATTRIBUTES)) {
    if (attrs[name] !== undefined) share(component).attrs[name] = attrs[name];
    delete attrs[name];
  }
  const children = [...config.children, ...impliedGlobalKeys(config)].filter((node) => {
    const component = componentOf(node);
    if (component) share(component).children.push(node);
    return !component;
  });
  const blank = { ...config, attrs: {}, children: [], text: "", raw: undefined };
  for (const [name, extra] of moved) {
    let at = children.findIndex(({ type, attrs }) =>
      type === "start" && attrs.name === name && attrs.command === undefined
    );
    if (at < 0) at = children.push({ ...blank, type: "start", attrs: { name } }) - 1;
    const start = children[at];
    const own = childOf(start, "config") ?? blank;
    const inline = {
      ...own,
      attrs: { ...extra.attrs, ...own.attrs },
      children: [...own.children, ...extra.children],
    };
    children[at] = { ...start, children: [inline, ...start.children.filter((n) => n !== own)] };
  }
  return { ...config, attrs, children };
}

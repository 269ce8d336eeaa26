import { Problem } from "../../config/problem.ts";
import { parseXml } from "../../config/read_xml.ts";
import { readBool } from "../../config/values.ts";
import { element, type XmlAttrs, type XmlNode } from "../../config/xml.ts";
import { attempt } from "../base/files/errors.ts";
import { byName } from "../base/files/listing.ts";
import { inFolder } from "../base/path.ts";
import { FileError, type FileSystem, type NodeType } from "../base/sessions/file_system.ts";

const MOST_CONTENT = 64 * 1024;

function asXml(bytes: Uint8Array, path: string): XmlNode | undefined {
  try {
    return parseXml(bytes, path);
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
  }
}

async function counts(files: FileSystem, path: string): Promise<XmlAttrs> {
  const entries = await attempt(files.list(path));
  if (entries instanceof FileError) return {};
  const count = (wanted: NodeType): number | undefined =>
    entries.filter(({ type }) => type === wanted).length || undefined;
  return { num_dirs: count("directory"), num_files: count("file"), num_symlinks: count("symlink") };
}

async function fileNode(
  files: FileSystem,
  path: string,
  name: string,
  query: XmlNode,
): Promise<XmlNode> {
  const { size, writeable } = await files.status(path);
  const attrs = { name, size: readBool(query.attrs.size) && size, writeable };
  if (!readBool(query.attrs.content)) return element("file", attrs);
  const bytes = await attempt(files.read(path, 0, MOST_CONTENT));
  if (bytes instanceof FileError) return element("file", attrs);
  const xml = asXml(bytes, path);
  return xml
    ? element("file", { ...attrs, xml: true }, [xml])
    : element("file", attrs, new TextDecoder().decode(bytes));
}

/** Answers one `<query>`, calling `watch` for each folder before it looks into it. */
export async function answer(
  files: FileSystem,
  query: XmlNode,
  watch: (path: string) => void,
): Promise<XmlNode | undefined> {
  const { path, count } = query.attrs;
  if (path === undefined) return;
  watch(path);
  const entries = await attempt(files.list(path));
  if (entries instanceof FileError) return;
  const folders: XmlNode[] = [];
  const others: XmlNode[] = [];
  for (const { name, type } of entries.sort(byName)) {
    const inner = inFolder(path, name);
    if (type === "directory") {
      if (readBool(count)) watch(inner);
      folders.push(element("dir", { name, ...readBool(count) && await counts(files, inner) }));
    } else if (type === "file") {
      const node = await attempt(fileNode(files, inner, name, query));
      if (!(node instanceof FileError)) others.push(node);
    }
  }
  return element("dir", { path }, [...folders, ...others]);
}

import { isBlank } from "./bytes.ts";
import { BATCH, type Disk } from "./disk.ts";
import { type Child, ENTRY_BYTES, placeOf, type Sealer, setPlace } from "./entry.ts";
import type { FreeMap } from "./free_map.ts";
import { BLOCK, DEGREE, LEVELS } from "./layout.ts";

/** A node in memory. Its `entry` is a view of its parent's `bytes`. */
interface Node extends Child {
  readonly parent?: Node;
  readonly bytes: Uint8Array;
  readonly children: Map<number, Node>;
  /** It has moved to a free block, and is yet to be written there. So are all its ancestors. */
  dirty: boolean;
}

/** So many nodes stay in memory: 4 MiB, for 256 MiB of data. */
const MOST_CACHED = 1024;

function childAt({ bytes, level, address }: Node, index: number): Child {
  const entry = bytes.subarray(index * ENTRY_BYTES, (index + 1) * ENTRY_BYTES);
  return { entry, level: level - 1, address: address + index * DEGREE ** (level - 1) };
}

function indexIn(node: Node, address: number): number {
  return Math.floor((address - node.address) / DEGREE ** (node.level - 1));
}

/** The copy-on-write tree from virtual addresses to sealed blocks. Nodes are read on demand. */
export class Tree {
  #root = new Uint8Array(ENTRY_BYTES);
  #top?: Node;
  #cached = 0;

  constructor(
    private readonly disk: Disk,
    private readonly sealer: Sealer,
    private readonly free: FreeMap,
  ) {}

  /** The entry of the top node, in hexadecimal. It is up to date after `flush`. */
  get root(): string {
    return this.#root.toHex();
  }

  /** Goes to the tree with this root, and drops all that is in memory. */
  reset(root: string): void {
    this.#root = Uint8Array.fromHex(root);
    this.#top = undefined;
    this.#cached = 0;
  }

  /** Returns the leaves at these addresses, be they written or not. */
  async leaves(addresses: readonly number[]): Promise<Child[]> {
    const leaves: Child[] = [];
    await this.#each(addresses, (leaf) => leaves.push(leaf));
    return leaves;
  }

  /** Moves leaves and their ancestors to free blocks. `store` must then write each of them. */
  async relocate(addresses: readonly number[]): Promise<{ leaves: Child[]; added: number }> {
    const leaves: Child[] = [];
    let added = 0;
    await this.#each(addresses, (leaf, node) => {
      this.#touch(node);
      if (!placeOf(leaf)) added++;
      this.#move(leaf);
      leaves.push(leaf);
    });
    return { leaves, added };
  }

  /** Makes leaves unwritten, and returns how many were not. Nodes that end up empty go too. */
  async remove(addresses: readonly number[]): Promise<number> {
    let removed = 0;
    const nodes = new Set<Node>();
    await this.#each(addresses, (leaf, node) => {
      if (!placeOf(leaf)) return;
      this.#touch(node);
      this.#drop(leaf);
      nodes.add(node);
      removed++;
    });
    for (const node of nodes) {
      if (!node.parent || !isBlank(node.bytes)) continue;
      this.#drop(node);
      node.parent.children.delete(indexIn(node.parent, node.address));
      // A set visits what is added on the way, but only what it does not hold yet.
      nodes.delete(node.parent);
      nodes.add(node.parent);
    }
    return removed;
  }

  /** Reads and authenticates blocks. An unwritten one is zeros, without any access. */
  async load(children: readonly Child[]): Promise<Uint8Array[]> {
    const sealed = await this.disk.read(children.map(placeOf).filter(Boolean));
    let next = 0;
    return children.map((child) =>
      placeOf(child) ? this.sealer.open(child, sealed[next++]) : new Uint8Array(BLOCK)
    );
  }

  /** Seals blocks in the order given, and writes them to where they have been moved. */
  async store(children: readonly Child[], blocks: readonly Uint8Array[]): Promise<void> {
    for (let at = 0; at < children.length; at += BATCH) {
      const batch = children.slice(at, at + BATCH);
      const sealed = batch.map((child, i) => this.sealer.seal(child, blocks[at + i]));
      await this.disk.write(batch.map(placeOf), sealed);
    }
  }

  /** Writes the nodes that have changed, each before its parent. */
  async flush(): Promise<void> {
    const nodes: Node[] = [];
    const gather = (node: Node): void => {
      if (!node.dirty) return;
      node.children.forEach(gather);
      node.dirty = false;
      nodes.push(node);
    };
    if (this.#top) gather(this.#top);
    await this.store(nodes, nodes.map(({ bytes }) => bytes));
  }

  /** Keeps the memory bounded. No `Child` from before may be changed afterwards. */
  async trim(): Promise<void> {
    if (this.#cached <= MOST_CACHED) return;
    await this.flush();
    this.reset(this.root);
  }

  /** Yields every written block that covers an address from `first` on, each node before its own. */
  async *walk(first = 0): AsyncGenerator<Child> {
    yield* this.#walk(this.#top ??= await this.#read(this.#rootChild), first);
  }

  async *#walk(node: Node, first: number): AsyncGenerator<Child> {
    if (placeOf(node)) yield node;
    for (let index = Math.max(0, indexIn(node, first)); index < DEGREE; index++) {
      const child = childAt(node, index);
      if (!placeOf(child)) continue;
      if (child.level === 0) yield child;
      else yield* this.#walk(node.children.get(index) ?? await this.#read(child, node), first);
    }
  }

  get #rootChild(): Child {
    return { entry: this.#root, level: LEVELS, address: 0 };
  }

  async #read(child: Child, parent?: Node): Promise<Node> {
    const [bytes] = await this.load([child]);
    return { ...child, parent, bytes, children: new Map(), dirty: false };
  }

  async #each(addresses: readonly number[], use: (leaf: Child, node: Node) => void): Promise<void> {
    let node: Node | undefined;
    for (const address of addresses) {
      if (node?.address !== address - address % DEGREE) node = await this.#nodeAbove(address);
      use(childAt(node, address % DEGREE), node);
    }
  }

  async #nodeAbove(address: number): Promise<Node> {
    let node = this.#top ??= await this.#read(this.#rootChild);
    while (node.level > 1) {
      const index = indexIn(node, address);
      if (!node.children.has(index)) {
        node.children.set(index, await this.#read(childAt(node, index), node));
        this.#cached++;
      }
      node = node.children.get(index)!;
    }
    return node;
  }

  #touch(node: Node | undefined): void {
    for (; node && !node.dirty; node = node.parent) {
      node.dirty = true;
      this.#move(node);
    }
  }

  #move(child: Child): void {
    if (placeOf(child)) this.free.release(placeOf(child));
    setPlace(child, this.free.allocate());
  }

  #drop(child: Child): void {
    this.free.release(placeOf(child));
    child.entry.fill(0);
  }
}

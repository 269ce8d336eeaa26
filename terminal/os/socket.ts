/** Non-blocking Unix stream sockets that can carry descriptors. */
import { addressOf, bind, check, close, cString, open, transferred } from "./libc.ts";
import { OS } from "./platform.ts";

const c = bind({
  socket: { parameters: ["i32", "i32", "i32"], result: "i32" },
  socketpair: { parameters: ["i32", "i32", "i32", "buffer"], result: "i32" },
  bind: { parameters: ["i32", "buffer", "u32"], result: "i32" },
  listen: { parameters: ["i32", "i32"], result: "i32" },
  connect: { parameters: ["i32", "buffer", "u32"], result: "i32" },
  accept4: { parameters: ["i32", "buffer", "buffer", "i32"], result: "i32" },
  getsockopt: { parameters: ["i32", "i32", "i32", "buffer", "buffer"], result: "i32" },
  sendmsg: { parameters: ["i32", "buffer", "i32"], result: "i32" },
  recvmsg: { parameters: ["i32", "buffer", "i32"], result: "i32" },
});

const { UNIX, STREAM, SOL_SOCKET, RIGHTS } = OS.socket;
const FLAGS = OS.open.CLOEXEC | OS.open.NONBLOCK;
const BACKLOG = 128;
/** The most descriptors that travel with one message. The kernel closes any beyond them. */
export const MAX_DESCRIPTORS = 4;

// One allocation holds the header, its one iovec and its control data.
const IOV = OS.msghdr.size;
const CONTROL = IOV + OS.iovec.size;
const DESCRIPTORS = CONTROL + OS.cmsghdr.data;
const header = new Uint8Array(DESCRIPTORS + 4 * MAX_DESCRIPTORS);
const fields = new DataView(header.buffer);

function setWord(at: number, value: bigint | number): void {
  fields.setBigUint64(at, BigInt(value), true);
}

function describe(bytes: Uint8Array, descriptorCount: number): void {
  header.fill(0);
  setWord(OS.msghdr.iov, addressOf(header) + BigInt(IOV));
  setWord(OS.msghdr.iovLength, 1);
  setWord(IOV + OS.iovec.base, addressOf(bytes));
  setWord(IOV + OS.iovec.length, bytes.length);
  if (descriptorCount === 0) return;
  setWord(OS.msghdr.control, addressOf(header) + BigInt(CONTROL));
  setWord(OS.msghdr.controlLength, OS.cmsghdr.data + 4 * descriptorCount);
}

/** Makes a socket and hands it to `use` with the address of `path`, however deep that lies. */
function socketAt(path: string, use: (fd: number, address: BufferSource) => void): number {
  const address = new Uint8Array(OS.sockaddr.size);
  new Uint16Array(address.buffer)[0] = UNIX;
  const tooLong = cString(path).length > address.length - OS.sockaddr.path;
  const slash = path.lastIndexOf("/");
  const folder = tooLong ? open(path.slice(0, slash), OS.open.RDONLY) : -1;
  let fd = -1;
  try {
    const short = tooLong ? `/proc/self/fd/${folder}${path.slice(slash)}` : path;
    address.set(cString(short), OS.sockaddr.path);
    fd = check(c.socket(UNIX, STREAM | FLAGS, 0));
    use(fd, address);
    return fd;
  } catch (error) {
    close(fd);
    throw error;
  } finally {
    close(folder);
  }
}

/** Returns a socket that listens at `path`. Throws an `OsError`. */
export function listen(path: string): number {
  return socketAt(path, (fd, address) => {
    check(c.bind(fd, address, address.byteLength));
    check(c.listen(fd, BACKLOG));
  });
}

/** Returns a socket connected to `path`. Throws an `OsError`. */
export function connect(path: string): number {
  return socketAt(path, (fd, address) => check(c.connect(fd, address, address.byteLength)));
}

/** Returns the next connection, `AGAIN` or `FAILED`. */
export function accept(listener: number): number {
  return transferred(c.accept4(listener, null, null, FLAGS));
}

/** Returns two sockets that are connected to each other. */
export function socketPair(): [number, number] {
  const pair = new Int32Array(2);
  check(c.socketpair(UNIX, STREAM | FLAGS, 0, pair));
  return [pair[0], pair[1]];
}

/** Returns who is at the other end, as the kernel knows it. */
export function peerOf(fd: number): Readonly<{ pid: number; uid: number }> {
  const peer = new Uint32Array(OS.ucred.size / 4);
  check(c.getsockopt(fd, SOL_SOCKET, OS.socket.PEERCRED, peer, Uint32Array.of(OS.ucred.size)));
  return { pid: peer[OS.ucred.pid / 4], uid: peer[OS.ucred.uid / 4] };
}

/** Returns a count, `AGAIN` or `FAILED`. With any count, copies of `descriptors` went along. */
export function send(fd: number, bytes: Uint8Array, descriptors: readonly number[] = []): number {
  describe(bytes, descriptors.length);
  setWord(CONTROL + OS.cmsghdr.length, OS.cmsghdr.data + 4 * descriptors.length);
  fields.setInt32(CONTROL + OS.cmsghdr.level, SOL_SOCKET, true);
  fields.setInt32(CONTROL + OS.cmsghdr.type, RIGHTS, true);
  descriptors.forEach((passed, at) => fields.setInt32(DESCRIPTORS + 4 * at, passed, true));
  return transferred(c.sendmsg(fd, header, OS.socket.NOSIGNAL));
}

/** Returns a count, 0 at the end, `AGAIN` or `FAILED`. Adds to `descriptors` those that came. */
export function receive(fd: number, into: Uint8Array, descriptors: number[]): number {
  describe(into, MAX_DESCRIPTORS);
  const count = transferred(c.recvmsg(fd, header, OS.socket.CMSG_CLOEXEC));
  if (count >= 0 && fields.getInt32(CONTROL + OS.cmsghdr.type, true) === RIGHTS) {
    const end = CONTROL + fields.getUint32(CONTROL + OS.cmsghdr.length, true);
    for (let at = DESCRIPTORS; at < end; at += 4) descriptors.push(fields.getInt32(at, true));
  }
  return count;
}

/** Every constant and struct layout that depends on the system. Offsets and sizes are in bytes. */
import { Problem } from "../../config/problem.ts";

const LINUX = {
  library: "libc.so.6",
  errno: { ENOENT: 2, EINTR: 4, ENOEXEC: 8, EAGAIN: 11, ECONNREFUSED: 111 },
  open: { RDONLY: 0, RDWR: 2, CREAT: 0x40, NOCTTY: 0x100, NONBLOCK: 0x800, CLOEXEC: 0x80000 },
  fcntl: { SETFD: 2, GETFL: 3, SETFL: 4, DUPFD_CLOEXEC: 1030, FD_CLOEXEC: 1 },
  ioctl: { GPGRP: 0x540f, GWINSZ: 0x5413, SWINSZ: 0x5414, GSID: 0x5429 },
  flock: { EX: 2, NB: 4 },
  file: { W_OK: 2, AT_FDCWD: -100, RENAME_NOREPLACE: 1 },
  // MODIFY, ATTRIB, MOVE, CREATE, DELETE, DELETE_SELF, MOVE_SELF and ONLYDIR.
  inotify: { CHANGES: 0x2 | 0x4 | 0xc0 | 0x100 | 0x200 | 0x400 | 0x800 | 0x1000000 },
  inotifyEvent: { size: 16, nameLength: 12 },
  memfd: { CLOEXEC: 1 },
  epoll: { ADD: 1, DEL: 2, MOD: 3, IN: 1, OUT: 4, ERR: 8, HUP: 16, ET: 1 << 31 },
  signal: { HUP: 1, KILL: 9, TERM: 15, CONT: 18, STOP: 19, WINCH: 28, setSize: 128 },
  spawn: { SETSIGDEF: 4, SETSIGMASK: 8, SETSID: 0x80, attributesSize: 336, actionsSize: 80 },
  wait: { P_ALL: 0, P_PID: 1, NOHANG: 1, EXITED: 4, NOWAIT: 0x1000000, CLD_EXITED: 1 },
  siginfo: { size: 128, code: 8, pid: 16, status: 24 },
  syscall: { pidfdOpen: 434 },
  prctl: { SET_CHILD_SUBREAPER: 36 },
  limit: { DATA: 2, PRIO_PROCESS: 0, cpuSetSize: 128 },
  termios: { size: 60, iflag: 0, IUTF8: 0x4000, NOW: 0 },
  socket: {
    UNIX: 1,
    STREAM: 1,
    SOL_SOCKET: 1,
    PEERCRED: 17,
    RIGHTS: 1,
    NOSIGNAL: 0x4000,
    CMSG_CLOEXEC: 0x40000000,
  },
  sockaddr: { size: 110, path: 2 },
  ucred: { size: 12, pid: 0, uid: 4 },
  iovec: { size: 16, base: 0, length: 8 },
  msghdr: { size: 56, iov: 16, iovLength: 24, control: 32, controlLength: 40 },
  cmsghdr: { length: 0, level: 8, type: 12, data: 16 },
};

const PLATFORMS = {
  // Only x86-64 packs `struct epoll_event`.
  "linux x86_64": { ...LINUX, epollEvent: { size: 12, data: 4 } },
  "linux aarch64": { ...LINUX, epollEvent: { size: 16, data: 8 } },
};

type Platform = (typeof PLATFORMS)[keyof typeof PLATFORMS];

function current(): Platform {
  const name = `${Deno.build.os} ${Deno.build.arch}`;
  if (name in PLATFORMS) return PLATFORMS[name as keyof typeof PLATFORMS];
  throw new Problem(`${name} is not supported: nitwm runs on Linux (x86-64 or arm64) and in WSL`);
}

/** The table of this system. */
export const OS: Platform = current();

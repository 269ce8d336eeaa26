/** The services that init's children get from `<parent/>`. */
import type { Request } from "../base/env.ts";
import { ServiceDenied, type ServiceName, type SessionOf } from "../base/services.ts";
import { ControlService } from "../control/service.ts";
import type { Desktop } from "./desktop.ts";

type Roots = { readonly [S in ServiceName]?: (request: Request<S>) => SessionOf<S> };

/** Opens a session of one of core's own services, or throws `ServiceDenied`. */
export type Serve = (service: ServiceName, request: Request<ServiceName>) => SessionOf<ServiceName>;

/** Returns the way to the services of `desktop`. */
export function parentServices(desktop: Desktop): Serve {
  const { programs, checkpoints, host } = desktop.options;
  const control = new ControlService(desktop, () => desktop.runner());
  const roots: Roots = {
    Checkpoint: (request) => checkpoints.open(request),
    Control: (request) => control.open(request),
    Host: () => ({
      bell: () => host?.bell(),
      notify: (text) => host?.notify(text),
      copy: (text) => host?.copy(text) ?? Promise.resolve(undefined),
      [Symbol.dispose]: () => {},
    }),
    LOG: (request) => desktop.log.openWriter(request),
    Log_reader: (request) => desktop.log.openReader(request),
    Program: (request) => programs.open(request),
    ROM: (request) => desktop.roms.open(request),
    // Init's monitor has already shown the report to the `report` command.
    Report: () => ({ submit: () => {}, [Symbol.dispose]: () => {} }),
  };
  return (service, request) => {
    const root = roots[service];
    if (!root) throw new ServiceDenied(`nitwm has no service "${service}", route it to a child`);
    return root(request as never);
  };
}

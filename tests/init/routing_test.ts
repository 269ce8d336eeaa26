import assert from "node:assert/strict";
import { Router } from "../../components/init/routing.ts";
import { parseXml } from "../../config/read_xml.ts";

function router(route: string, more = "") {
  const config = parseXml(
    `<config>
      <parent-provides> <service name="LOG"/> <service name="ROM"/> </parent-provides>
      <start name="ed"> <route>${route}</route> </start>
      <start name="a"> <provides> <service name="File_system"/> </provides> </start>
      <start name="b"> <provides> <service name="File_system"/> </provides> </start>
      ${more}
    </config>`,
    "init.xml",
  );
  const routes = new Router(config);
  const ask = (service: string, label?: string) =>
    routes.resolve({ client: config.children[1], service, label });
  return { ask, routes };
}

Deno.test("requests are routed by the first matching rule (init example 1)", () => {
  const { ask } = router(`
    <service name="File_system" label="home"> <child name="a" label="alice"/> </service>
    <service name="File_system" label_last="tmp"> <child name="b" identity="guest"/> </service>
    <service name="LOG" label_prefix="dbg"> <child name="a"/> </service>
    <any-service> <parent/> <any-child/> </any-service>`);
  assert.deepEqual(ask("File_system", "home"), { child: "a", label: "alice" });
  assert.deepEqual(ask("File_system", "x -> tmp"), { child: "b", label: "guest -> tmp" });
  assert.deepEqual(ask("File_system", "x -> home"), {
    denied: 'ed: ambiguous routes to service "File_system"',
  });
  assert.deepEqual(ask("LOG", "dbg1"), {
    denied: 'ed: no route to service "LOG" (label="ed -> dbg1")',
  });
  assert.deepEqual(ask("LOG", "info"), { label: "ed -> info" });
  assert.deepEqual(ask("LOG", ""), { label: "ed -> " });
  assert.deepEqual(ask("LOG"), { label: "ed" });
});

Deno.test("a target rewrites the identity and the resource of a label", () => {
  const seen = (attributes: string) =>
    router(`<service name="LOG"> <parent ${attributes}/> </service>`).ask("LOG", "x -> y");
  assert.deepEqual(seen('identity=""'), { label: "y" });
  assert.deepEqual(seen('resource="z"'), { label: "ed -> x -> z" });
  assert.deepEqual(seen('identity="me" prepend_resource="/docs/"'), { label: "me -> /docs/y" });
  assert.deepEqual(seen('label="all" identity="me"'), { label: "all" });
});

Deno.test("only unscoped_label and label_last select an environment session", () => {
  const routed = (selector: string, inner = "") =>
    "label" in router(`<service name="LOG" ${selector}>${inner}<parent/></service>`).ask("LOG");
  assert.ok(routed('unscoped_label="ed" label="other"'));
  assert.ok(routed('label_last="ed"'));
  assert.ok(!routed('label="ed"'));
  assert.ok(!routed('label_prefix=""'));
  assert.ok(!routed("", '<if-arg key="label" value="ed"/>'));
});

Deno.test("an alias names a child in a route, but not in a forwarded service", () => {
  const { ask, routes } = router(
    `<any-service> <child name="disk"/> </any-service>`,
    `<alias name="disk" child="b"/>
     <service name="File_system">
       <policy label_prefix="x"> <child name="a"/> </policy>
       <policy label_prefix="xy"> <child name="b" label="long"/> </policy>
       <policy label="aliased"> <child name="disk"/> </policy>
     </service>`,
  );
  assert.deepEqual(ask("File_system", "f"), { child: "b", label: "ed -> f" });
  assert.deepEqual(routes.forward("File_system", "x1"), { child: "a", label: "x1" });
  assert.deepEqual(routes.forward("File_system", "xyz"), { child: "b", label: "long" });
  assert.equal(routes.forward("File_system", "aliased"), undefined);
  assert.ok("denied" in routes.forward("File_system", "other")!);
  assert.equal(routes.forward("Block", "x"), undefined);
});

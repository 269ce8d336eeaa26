<!-- A small project's desk. In its folder: nitwm -s app -c project.xml -->
<config>
  <start name="editor" command="${EDITOR:-vi}"/>
  <!-- A server that crashes comes back, after a pause that grows while it keeps crashing. -->
  <start name="server" command="npm run dev" restart="on-failure" ready="listening on" log="yes"/>
  <!-- The tests start once the server has printed its ready pattern. -->
  <start name="tests" command="npm test -- --watch" after="server" restart="always"/>

  <rules>
    <screen name="screen_1">
      <column name="left" weight="2"/>
      <column> <row name="top"/> <row name="bottom" height="12"/> </column>
    </screen>
    <assign label="editor" target="left"/>
    <assign label="server" target="top"/>
    <assign label="tests" target="bottom"/>
  </rules>

  <on event="output" label="tests" pattern="FAIL" command="notify A test fails"/>
</config>

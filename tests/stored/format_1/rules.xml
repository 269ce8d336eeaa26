<rules version="1" fingerprint="9e3779b9811c9dc5">
  <screen name="screen_1">
    <column name="tile_1" auto="yes"/>
    <column auto="yes">
      <row name="tile_2" auto="yes"/>
      <row name="tile_3" auto="yes"/>
    </column>
  </screen>
  <screen name="screen_2"/>
  <screen name="screen_3"/>
  <screen name="screen_4"/>
  <screen name="screen_5"/>
  <screen name="screen_6"/>
  <screen name="screen_7"/>
  <screen name="screen_8"/>
  <screen name="screen_9"/>
  <assign label="top" target="tile_2" auto="yes"/>
  <assign label="far" target="screen_2" auto="yes"/>
  <assign label="float" target="screen_1" xpos="10" ypos="5" width="30" height="6" auto="yes"/>
  <assign label="bottom" target="tile_3" auto="yes"/>
  <assign label="left" target="tile_1" auto="yes"/>
  <assign label_prefix="" place="tile"/>
</rules>

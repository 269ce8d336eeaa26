<!-- The built-in config: which components run, and who may talk to whom. Yours is laid over it. -->
<config prefix="ctrl+b">
  <parent-provides>
    <service name="Checkpoint"/>
    <service name="Control"/>
    <service name="Host"/>
    <service name="LOG"/>
    <service name="Log_reader"/>
    <service name="Program"/>
    <service name="ROM"/>
  </parent-provides>

  <report ids="yes"/>

  <!-- Windows take these routes, as does any start without a route of its own. -->
  <default-route>
    <service name="Gui"> <child name="wm"/> </service>
    <service name="File_system" label="recovery"> <child name="state_fs"/> </service>
    <service name="File_system" unscoped_label="fs_log"> <child name="state_fs"/> </service>
    <service name="File_system"> <child name="lx_fs"/> </service>
    <service name="ROM" label_prefix="file -> "> <parent/> </service>
    <service name="ROM" label_prefix="desktop/"> <parent/> </service>
    <service name="ROM"> <child name="report_rom"/> </service>
    <service name="Report"> <child name="report_rom"/> </service>
    <any-service> <parent/> <any-child/> </any-service>
  </default-route>

  <!-- What the attached terminals and the commands reach. -->
  <service name="Capture"> <default-policy> <child name="nitpicker"/> </default-policy> </service>
  <service name="Event"> <default-policy> <child name="event_filter"/> </default-policy> </service>
  <service name="Layout"> <default-policy> <child name="layouter"/> </default-policy> </service>
  <service name="Dialog"> <default-policy> <child name="dialog"/> </default-policy> </service>
  <service name="Audio_out"> <default-policy> <child name="mixer"/> </default-policy> </service>
  <service name="Mixer"> <default-policy> <child name="mixer"/> </default-policy> </service>

  <start name="report_rom">
    <provides> <service name="Report"/> <service name="ROM"/> </provides>
    <config>
      <policy label="layouter -> focus_request" report="wm -> focus_request"/>
      <policy label="layouter -> hover" report="decorator -> hover"/>
      <policy label="layouter -> decorator_margins" report="decorator -> decorator_margins"/>
      <policy label="decorator -> pointer" report="wm -> pointer"/>
      <policy label="wm -> resize_request" report="layouter -> resize_request"/>
      <policy label="wm -> focus" report="layouter -> focus"/>
      <policy label="nitpicker -> focus" report="wm -> focus"/>
      <policy label="clipboard -> focus" report="nitpicker -> focus"/>
      <policy label="global_keys_handler -> hover" report="nitpicker -> hover"/>
      <policy label="panel -> unlock_key" report="event_filter -> unlock_key"/>
      <policy label_suffix=" -> xray" report="global_keys_handler -> xray"/>
      <policy label_suffix=" -> window_list" report="wm -> window_list"/>
      <policy label_suffix=" -> window_layout" report="layouter -> window_layout"/>
      <policy label_suffix=" -> overview" report="layouter -> overview"/>
      <policy label_suffix=" -> key_tree" report="layouter -> key_tree"/>
      <policy label_suffix=" -> key_path" report="layouter -> key_path"/>
      <policy label_suffix=" -> global_keys" report="nitpicker -> global_keys"/>
      <policy label_suffix=" -> reserved" report="panel -> reserved"/>
      <policy label_suffix=" -> modal" report="dialog -> modal"/>
    </config>
  </start>

  <start name="nitpicker">
    <provides> <service name="Gui"/> <service name="Capture"/> <service name="Event"/> </provides>
    <config focus="rom">
      <report focus="yes" hover="yes" pointer="yes" keystate="yes" clicked="yes" panorama="yes"/>
      <domain name="overlay" layer="0" content="client" label="no" xray="no" hover="always" focus="transient"/>
      <domain name="panel" layer="1" content="client" label="no" xray="no" hover="always" focus="transient"/>
      <domain name="decorator" layer="2" content="client" label="no" xray="no" hover="always" focus="transient"/>
      <domain name="desktop" layer="2" content="client" label="no" xray="frame" hover="always" focus="click" color="#4080ff"/>
      <policy label="dialog" domain="overlay"/>
      <policy label="key_hints" domain="overlay"/>
      <policy label="panel" domain="panel"/>
      <policy label="wm -> decorator -> frames" domain="decorator"/>
      <default-policy domain="desktop"/>
      <global-key name="KEY_SCREEN" label="wm -> layouter -> input"/>
    </config>
  </start>

  <start name="event_filter">
    <provides> <service name="Event"/> </provides>
    <config/>
    <route>
      <service name="Event"> <child name="nitpicker"/> </service>
      <service name="ROM" label_prefix="desktop/"> <parent/> </service>
      <service name="ROM"> <child name="report_rom"/> </service>
      <service name="Report"> <child name="report_rom"/> </service>
      <any-service> <parent/> <any-child/> </any-service>
    </route>
  </start>

  <start name="wm">
    <provides> <service name="Gui"/> </provides>
    <config>
      <policy label="decorator -> frames" role="decorator"/>
      <policy label="layouter -> input" role="layouter"/>
    </config>
    <route>
      <service name="Gui"> <child name="nitpicker"/> </service>
      <service name="ROM" label_prefix="desktop/"> <parent/> </service>
      <service name="ROM"> <child name="report_rom"/> </service>
      <service name="Report"> <child name="report_rom"/> </service>
      <any-service> <parent/> <any-child/> </any-service>
    </route>
  </start>

  <start name="layouter">
    <provides> <service name="Layout"/> </provides>
    <config rules="rom">
      <report rules="yes"/>
      <rules>
        <screen name="screen_1"/>
        <screen name="screen_2"/>
        <screen name="screen_3"/>
        <screen name="screen_4"/>
        <screen name="screen_5"/>
        <screen name="screen_6"/>
        <screen name="screen_7"/>
        <screen name="screen_8"/>
        <screen name="screen_9"/>
        <assign label_prefix="" place="tile"/>
      </rules>

      <press key="KEY_SCREEN">
        <press key="t" command="open"/>
        <press key="v" command="open --right"/>
        <press key="%" command="open --right"/>
        <press key="-" command="open --down"/>
        <press key='"' command="open --down"/>
        <press key="c" command="open --new-screen"/>
        <press key="`" command="scratch"/>

        <press key="left" action="focus_left"/>
        <press key="h" action="focus_left"/>
        <press key="down" action="focus_down"/>
        <press key="j" action="focus_down"/>
        <press key="up" action="focus_up"/>
        <press key="k" action="focus_up"/>
        <press key="right" action="focus_right"/>
        <press key="l" action="focus_right"/>
        <press key="shift+left" action="move_left"/>
        <press key="H" action="move_left"/>
        <press key="shift+down" action="move_down"/>
        <press key="J" action="move_down"/>
        <press key="shift+up" action="move_up"/>
        <press key="K" action="move_up"/>
        <press key="shift+right" action="move_right"/>
        <press key="L" action="move_right"/>
        <press key="ctrl+left" action="resize_left" repeat="yes"/>
        <press key="ctrl+down" action="resize_down" repeat="yes"/>
        <press key="ctrl+up" action="resize_up" repeat="yes"/>
        <press key="ctrl+right" action="resize_right" repeat="yes"/>

        <press key="tab" action="next_window" repeat="yes">
          <release key="KEY_TAB"> <release key="KEY_SCREEN" action="raise_window"/> </release>
          <release key="KEY_SCREEN" action="raise_window"/>
        </press>
        <press key="shift+tab" action="prev_window" repeat="yes">
          <release key="KEY_TAB"> <release key="KEY_SCREEN" action="raise_window"/> </release>
          <release key="KEY_SCREEN" action="raise_window"/>
        </press>
        <press key="o" action="next_tile"/>
        <press key=";" action="last_window"/>
        <press key="w" command="pick-window"/>
        <press key="s" command="pick-session"/>
        <press key="S" command="switch --last"/>

        <press key="enter" action="toggle_fullscreen"/>
        <press key="z" action="toggle_fullscreen"/>
        <press key="f" action="toggle_float"/>
        <press key="=" action="next_layout"/>
        <press key="x" action="close_window"/>

        <press key="1" action="screen" target="screen_1"/>
        <press key="2" action="screen" target="screen_2"/>
        <press key="3" action="screen" target="screen_3"/>
        <press key="4" action="screen" target="screen_4"/>
        <press key="5" action="screen" target="screen_5"/>
        <press key="6" action="screen" target="screen_6"/>
        <press key="7" action="screen" target="screen_7"/>
        <press key="8" action="screen" target="screen_8"/>
        <press key="9" action="screen" target="screen_9"/>
        <press key="m">
          <press key="1" action="move_to_screen" target="screen_1"/>
          <press key="2" action="move_to_screen" target="screen_2"/>
          <press key="3" action="move_to_screen" target="screen_3"/>
          <press key="4" action="move_to_screen" target="screen_4"/>
          <press key="5" action="move_to_screen" target="screen_5"/>
          <press key="6" action="move_to_screen" target="screen_6"/>
          <press key="7" action="move_to_screen" target="screen_7"/>
          <press key="8" action="move_to_screen" target="screen_8"/>
          <press key="9" action="move_to_screen" target="screen_9"/>
        </press>
        <press key="n" action="next_screen"/>
        <press key="p" action="prev_screen"/>
        <press key="a" action="last_screen"/>
        <press key="." command="name-screen"/>

        <press key="[" command="copy-mode"/>
        <press key="pageup" command="copy-mode --page-up"/>
        <press key="/" command="search"/>
        <press key="]" command="paste-clipboard"/>
        <press key="u" command="pick-link"/>
        <press key="E" command="edit-history"/>

        <press key="e" command="edit"/>
        <press key="b" command="files"/>
        <press key="g" command="log"/>

        <press key="space" command="palette"/>
        <press key=":" command="palette"/>
        <press key="?" command="help"/>
        <press key="," command="rename"/>
        <press key="X" command="xray"/>
        <press key="y" command="sync"/>
        <press key="ctrl+g" command="lock on"/>
        <press key="d" command="detach"/>
        <press key="Q" command="quit --ask"/>
      </press>
    </config>
    <route>
      <service name="Gui"> <child name="wm"/> </service>
      <service name="Report" label="rules"> <child name="fs_report" label="rules.xml"/> </service>
      <service name="Report" label="damaged_rules"> <child name="fs_report" label="rules.damaged.xml"/> </service>
      <service name="ROM" label="rules"> <child name="fs_rom" label="rules.xml"/> </service>
      <service name="ROM" label_prefix="desktop/"> <parent/> </service>
      <service name="ROM"> <child name="report_rom"/> </service>
      <service name="Report"> <child name="report_rom"/> </service>
      <any-service> <parent/> <any-child/> </any-service>
    </route>
  </start>

  <start name="decorator">
    <config>
      <controls> <title align="left"/> <maximizer/> <closer/> </controls>
    </config>
  </start>

  <start name="panel">
    <config/>
    <route>
      <service name="Gui"> <child name="nitpicker"/> </service>
      <service name="ROM" label_prefix="desktop/"> <parent/> </service>
      <service name="ROM"> <child name="report_rom"/> </service>
      <service name="Report"> <child name="report_rom"/> </service>
      <any-service> <parent/> <any-child/> </any-service>
    </route>
  </start>

  <start name="key_hints">
    <config/>
    <route>
      <service name="Gui"> <child name="nitpicker"/> </service>
      <service name="ROM" label_prefix="desktop/"> <parent/> </service>
      <service name="ROM"> <child name="report_rom"/> </service>
      <service name="Report"> <child name="report_rom"/> </service>
      <any-service> <parent/> <any-child/> </any-service>
    </route>
  </start>

  <start name="global_keys_handler">
    <config/>
    <route>
      <service name="Gui"> <child name="nitpicker"/> </service>
      <service name="ROM" label_prefix="desktop/"> <parent/> </service>
      <service name="ROM"> <child name="report_rom"/> </service>
      <service name="Report"> <child name="report_rom"/> </service>
      <any-service> <parent/> <any-child/> </any-service>
    </route>
  </start>

  <!-- A lazy start runs from the first request for one of its services. -->
  <start name="dialog" lazy="yes">
    <provides> <service name="Dialog"/> </provides>
    <config/>
    <route>
      <service name="Gui"> <child name="nitpicker"/> </service>
      <service name="ROM" label_prefix="desktop/"> <parent/> </service>
      <service name="ROM"> <child name="report_rom"/> </service>
      <service name="Report"> <child name="report_rom"/> </service>
      <any-service> <parent/> <any-child/> </any-service>
    </route>
  </start>

  <start name="clipboard" lazy="yes">
    <provides> <service name="Clipboard"/> </provides>
    <config>
      <default-policy domain="desktop"/>
    </config>
  </start>

  <start name="lx_fs" cwd="/" lazy="yes">
    <provides> <service name="File_system"/> </provides>
    <config> <default-policy root="/" writeable="yes"/> </config>
  </start>

  <start name="ram_fs" lazy="yes">
    <provides> <service name="File_system"/> </provides>
    <config> <default-policy root="/" writeable="yes"/> </config>
  </start>

  <!-- Its folder is the session's state folder. A script that has none gets a ram_fs instead. -->
  <start name="state_fs" lazy="yes">
    <binary name="lx_fs"/>
    <provides> <service name="File_system"/> </provides>
    <config private="yes"> <default-policy root="/" writeable="yes"/> </config>
  </start>

  <start name="fs_report" lazy="yes">
    <provides> <service name="Report"/> </provides>
    <config/>
    <route>
      <service name="File_system"> <child name="state_fs"/> </service>
      <any-service> <parent/> </any-service>
    </route>
  </start>

  <start name="fs_rom" lazy="yes">
    <provides> <service name="ROM"/> </provides>
    <config/>
    <route>
      <service name="File_system"> <child name="state_fs"/> </service>
      <any-service> <parent/> </any-service>
    </route>
  </start>

  <start name="mixer" lazy="yes">
    <provides> <service name="Audio_out"/> <service name="Mixer"/> </provides>
    <config/>
  </start>
</config>

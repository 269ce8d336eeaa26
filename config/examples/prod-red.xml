<!--
  Marks every window whose label starts with "prod", so that you never mistake it for another:

    nitwm -c config/examples/prod-red.xml

  Its frame is always red. Its content is tinted red until it gets the focus, so that what you
  work on stays readable. With label="yes" its label is drawn over the content too.
-->
<config>
  <domain name="prod" layer="2" color="#ff0000" content="tinted" label="no"/>
  <policy label_prefix="prod" domain="prod"/>

  <start name="decorator">
    <config> <policy label_prefix="prod" color="#c00000"/> </config>
  </start>

  <start name="prod shell" command="exec ${SHELL:-sh}"/>
  <start name="staging shell" command="exec ${SHELL:-sh}"/>
</config>

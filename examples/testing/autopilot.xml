<config>
	<start name="greeting" command="echo hello; sleep 60">
		<succeed>[init] hello</succeed>
		<fail after_seconds="30"/>
	</start>
	<start name="exit status" command="test -d /">
		<succeed>exited with exit value 0</succeed>
		<fail after_seconds="30"/>
	</start>
	<start name="two programs" pkg="pair"/>
	<start name="some day" skip="true"/>
</config>

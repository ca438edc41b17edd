<?xml version="1.0" encoding="UTF-8"?>
<adag xmlns="http://pegasus.isi.edu/schema/DAX" version="2.1" name="test">
  <job id="ID1" name="cut" runtime="2.5"><uses file="a" link="output" size="-7"/></job>
  <job id="ID2" name="cut" runtime="-0.4"><uses file="a" link="input" size="9000000000"/></job>
  <job id="ID3" name="join" runtime="1e1"/>
  <child ref="ID3"><parent ref="ID1"/><parent ref="ID2"/></child>
</adag>

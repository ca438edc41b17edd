<?xml version="1.0" encoding="ISO-8859-1"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
 <networkStructure>
  <nodes coordinatesType="pixel">
   <node id="N1"><coordinates><x>10.0</x><y>20.0</y></coordinates></node>
   <node id="N2"><coordinates><x>210.0</x><y>60.0</y></coordinates></node>
  </nodes>
  <links>
   <link id="L1">
    <source>N1</source>
    <target>N2</target>
    <additionalModules><addModule><capacity>8.0</capacity><cost>2.0</cost></addModule></additionalModules>
   </link>
  </links>
 </networkStructure>
 <demands>
  <demand id="D1"><source>N2</source><target>N1</target><demandValue>3.0</demandValue></demand>
 </demands>
</network>

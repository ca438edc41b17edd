<!DOCTYPE adag [<!ENTITY other SYSTEM "dax-2.xml">]>
<adag><job id="a">&other;</job></adag>

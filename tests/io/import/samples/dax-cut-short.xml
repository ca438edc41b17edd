<adag>
<job id="a"/>
<job id="b"/>

<adag>
<job id="a"/>
<job id="a"/>
</adag>

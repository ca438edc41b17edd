<adag>
<job id="a"/>
<child ref="a"><parent ref="z"/></child>
</adag>

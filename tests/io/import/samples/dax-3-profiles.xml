<d:adag xmlns:d="http://pegasus.isi.edu/schema/DAX" version="3.6" name="two">
  <d:child ref="b"><d:parent ref="a"/><d:parent ref="a"/></d:child>
  <d:job id="a" name="load"><d:profile namespace="pegasus" key="runtime"> 30 </d:profile></d:job>
  <d:dax id="b" file="inner.dax"><d:metadata key="time">4</d:metadata></d:dax>
</d:adag>

<?xml version="1.0" encoding="windows-1251"?>
<adag><job id="a" name="Шаг" runtime="1"/></adag>

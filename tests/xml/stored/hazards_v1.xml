<?xml version="1.0" encoding="UTF-8"?>
<express-model xmlns="urn:expressc:model:1:hazards">
<model-header><name>hazards</name><time_stamp>2026-01-01T00:00:00</time_stamp><author>A</author><author>B</author><organization></organization><preprocessor_version></preprocessor_version><originating_system></originating_system><authorization></authorization><documentation>one</documentation><documentation>two</documentation><implementation_level>2;1</implementation_level><file_schema>HAZARDS</file_schema></model-header>
<base id="i1" name="&lt;a&gt; &amp; &quot;b&quot; ä&#10;&#9;�  "><?part-21 name='<a> & "b" \X2\00E4000A00090001\X0\  '?></base>
<both id="i2" name="" left.x="1.5e-300" right.x="-7"/>
<complex-instance id="i3"><base-part/><left-part x="2.0"/><right-part x="3"/></complex-instance>
<fixed_left id="i4"/>
<holder id="i50" truth="unknown"><words><plain-value>a b</plain-value><plain-value></plain-value><plain-value> </plain-value></words><rows><list-row><plain-value>1</plain-value><plain-value>2</plain-value><plain-value>3</plain-value></list-row><list-row></list-row><list-row><plain-value>4</plain-value></list-row></rows><gaps><plain-value>1.0</plain-value><no-value/><plain-value>3.0</plain-value></gaps><mixed><label-wrapper>x y</label-wrapper><sizes-wrapper><plain-value>1.0</plain-value><plain-value>2.0</plain-value></sizes-wrapper><colour-wrapper>red</colour-wrapper><instance-ref ref="i3"/></mixed><grid><list-row><instance-ref ref="i1"/></list-row><list-row><instance-ref ref="i2"/><instance-ref ref="i4"/></list-row></grid><bits extraBits="1">40</bits></holder>
<holder id="i60" truth="false"><words></words><rows></rows><gaps><no-value/><no-value/><no-value/></gaps><mixed></mixed><grid></grid></holder>
</express-model>

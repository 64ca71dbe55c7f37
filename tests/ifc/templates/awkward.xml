<?xml version="1.0"?>
<PropertySetDef templatetype="PSET_TYPEDRIVENOVERRIDE">
  <Name>Awkward "set" */</Name>
  <Definition>```
panic!()
```
1. [link] &lt;b&gt; https://example.org/a_b &#x202e;</Definition>
  <ApplicableClasses><ClassName> IFCKERNEL/IfcElement </ClassName></ApplicableClasses>
  <PropertyDefs>
    <PropertyDef><Name>Type</Name><Definition></Definition><PropertyType><TypePropertySingleValue><DataType type=" IfcLabel"/></TypePropertySingleValue></PropertyType></PropertyDef>
    <PropertyDef><Name>type</Name><Definition></Definition><PropertyType><TypePropertySingleValue><DataType type="IfcBoolean"/></TypePropertySingleValue></PropertyType></PropertyDef>
    <PropertyDef><Name>SetType</Name><Definition></Definition><PropertyType><TypePropertySingleValue><DataType type=""/></TypePropertySingleValue></PropertyType></PropertyDef>
    <PropertyDef><Name>2nd Höhe</Name><Definition></Definition><PropertyType><TypePropertySingleValue><DataType type="IfcLengthMeasure"/></TypePropertySingleValue></PropertyType></PropertyDef>
    <PropertyDef><Name>Self</Name><Definition></Definition><PropertyType><TypePropertySingleValue><DataType type="IfcInteger"/></TypePropertySingleValue></PropertyType></PropertyDef>
    <PropertyDef><Name>In SI</Name><Definition></Definition><PropertyType><TypePropertySingleValue><DataType type="IfcNothing"/></TypePropertySingleValue></PropertyType></PropertyDef>
    <PropertyDef><Name>Valve</Name><Definition></Definition><PropertyType><TypePropertyEnumeratedValue><EnumList name="Option"><EnumItem>2WAYVALVE</EnumItem><EnumItem>CUT-OFF</EnumItem><EnumItem>UNSET.</EnumItem><EnumItem>UNSET</EnumItem><EnumItem> UNSET</EnumItem><EnumItem>Self</EnumItem><EnumItem>高</EnumItem></EnumList></TypePropertyEnumeratedValue></PropertyType></PropertyDef>
    <PropertyDef><Name>Other</Name><Definition></Definition><PropertyType><TypePropertyEnumeratedValue><EnumList name="Option"><EnumItem>A</EnumItem></EnumList></TypePropertyEnumeratedValue></PropertyType></PropertyDef>
    <PropertyDef><Name>Heights</Name><Definition></Definition><PropertyType><TypePropertyListValue><ListValue><DataType type="IfcLengthMeasure"/></ListValue></TypePropertyListValue></PropertyType></PropertyDef>
    <PropertyDef><Name>Range</Name><Definition></Definition><PropertyType><TypePropertyBoundedValue><DataType type="IfcReal"/></TypePropertyBoundedValue></PropertyType></PropertyDef>
    <PropertyDef><Name>Source</Name><Definition></Definition><PropertyType><TypePropertyReferenceValue reftype="IfcMaterial"/></PropertyType></PropertyDef>
    <PropertyDef><Name>Group</Name><Definition></Definition><PropertyType><TypeComplexProperty name="g"/></PropertyType></PropertyDef>
  </PropertyDefs>
</PropertySetDef>

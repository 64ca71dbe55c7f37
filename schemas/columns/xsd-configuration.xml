<?xml version="1.0" encoding="UTF-8"?>
<!-- How the bundled column schemas are written as XML: an element has its type and its sets within it. -->
<cnf:configuration id="columns" xmlns:cnf="urn:iso:std:iso:10303:-28:ed-2:tech:XMLschema:configuration_language">
  <cnf:option inheritance="true" concrete-attribute="attribute-content" naming-convention="preserve-case" generate-keys="false"/>
  <cnf:schema targetNamespace="urn:example:columns"/>
  <cnf:uosElement name="columns"/>
  <cnf:entity select="IfcRoot">
    <cnf:attribute select="OwnerHistory" exp-attribute="attribute-tag"/>
  </cnf:entity>
  <cnf:entity select="IfcObject">
    <cnf:inverse select="IsTypedBy" exp-attribute="attribute-tag"/>
    <cnf:inverse select="IsDefinedBy" exp-attribute="attribute-tag"/>
  </cnf:entity>
  <cnf:entity select="IfcRelDefinesByType">
    <cnf:attribute select="RelatedObjects" keep="false"/>
    <cnf:attribute select="RelatingType" exp-attribute="attribute-tag"/>
  </cnf:entity>
  <cnf:entity select="IfcRelDefinesByProperties">
    <cnf:attribute select="RelatedObjects" keep="false"/>
  </cnf:entity>
</cnf:configuration>

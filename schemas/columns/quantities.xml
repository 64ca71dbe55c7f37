<?xml version="1.0" encoding="UTF-8"?>
<QtoSetDef>
  <Name>Qto_ColumnSizes</Name>
  <Definition>What an estimate needs of a column.</Definition>
  <ApplicableClasses><ClassName>IfcColumn</ClassName></ApplicableClasses>
  <QtoDefs>
    <QtoDef><Name>Height</Name><Definition>From its foot to its head.</Definition><QtoType>Q_LENGTH</QtoType></QtoDef>
    <QtoDef><Name>Volume</Name><Definition>Without its openings.</Definition><QtoType>Q_VOLUME</QtoType></QtoDef>
  </QtoDefs>
</QtoSetDef>

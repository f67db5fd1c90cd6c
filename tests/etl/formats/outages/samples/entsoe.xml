<?xml version="1.0" encoding="UTF-8"?>
<Unavailability_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-6:outagedocument:3:0">
  <mRID>example-1</mRID>
  <revisionNumber>2</revisionNumber>
  <unavailability_Time_Period.timeInterval>
    <start>2024-03-04T06:00Z</start><end>2024-03-06T18:00Z</end>
  </unavailability_Time_Period.timeInterval>
  <TimeSeries>
    <businessType>A54</businessType>
    <Asset_RegisteredResource>
      <mRID codingScheme="A01">00T-EXAMPLE----1</mRID>
      <name>Älder &amp; Birch 380  </name>
      <asset_PSRType.psrType>B21</asset_PSRType.psrType>
    </Asset_RegisteredResource>
    <Available_Period>
      <timeInterval><start>2024-03-04T06:00Z</start><end>2024-03-05T00:00Z</end></timeInterval>
    </Available_Period>
    <Available_Period>
      <timeInterval><start>2024-03-05T00:00Z</start><end>2024-03-06T18:00Z</end></timeInterval>
    </Available_Period>
  </TimeSeries>
  <Reason><code>B18</code><text>An example</text></Reason>
</Unavailability_MarketDocument>

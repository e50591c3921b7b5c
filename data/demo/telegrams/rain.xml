<?xml version="1.0" encoding="UTF-8"?>
<Report xmlns="http://xml.kishou.go.jp/jmaxml1/">
<Control><Title>気象警報・注意報（Ｒ０６）（大雨）</Title><DateTime>@0@</DateTime><Status>訓練</Status>
<PublishingOffice>訓練気象台（架空）</PublishingOffice></Control>
<Head xmlns="http://xml.kishou.go.jp/jmaxml1/informationBasis1/">
<Title>石川県大雨警報・注意報</Title><ReportDateTime>@0@</ReportDateTime>
<EventID></EventID><InfoType>発表</InfoType>
<Headline><Text>【訓練】{headline}</Text></Headline></Head>
<Body xmlns="http://xml.kishou.go.jp/jmaxml1/body/meteorology1/">
<Warning type="気象警報・注意報（市町村等）">
<Item><Kind><Name>{north}</Name></Kind><Area><Name>輪島市</Name><Code>1720400</Code></Area></Item>
<Item><Kind><Name>{north}</Name></Kind><Area><Name>珠洲市</Name><Code>1720500</Code></Area></Item>
<Item><Kind><Name>{south}</Name></Kind><Area><Name>穴水町</Name><Code>1746100</Code></Area></Item>
<Item><Kind><Name>{south}</Name></Kind><Area><Name>能登町</Name><Code>1746300</Code></Area></Item>
<Item><Kind><Name>{south}</Name></Kind><Area><Name>七尾市</Name><Code>1720200</Code></Area></Item>
</Warning>
</Body>
</Report>

<?xml version="1.0" encoding="UTF-8"?>
<Report xmlns="http://xml.kishou.go.jp/jmaxml1/">
<Control><Title>土砂災害警戒情報</Title><DateTime>@0@</DateTime><Status>訓練</Status>
<PublishingOffice>訓練気象台（架空）</PublishingOffice></Control>
<Head xmlns="http://xml.kishou.go.jp/jmaxml1/informationBasis1/">
<Title>石川県土砂災害警戒情報</Title><ReportDateTime>@0@</ReportDateTime>
<EventID>石川県土砂災害警戒情報</EventID><InfoType>発表</InfoType>
<Headline><Text>【訓練】{headline}</Text></Headline></Head>
<Body xmlns="http://xml.kishou.go.jp/jmaxml1/body/meteorology1/" xmlns:eb="http://xml.kishou.go.jp/jmaxml1/elementBasis1/">
<TargetArea><Name>石川県</Name><Code>170000</Code></TargetArea>
<Warning type="土砂災害警戒情報">
<Item><Kind><Name>{kind}</Name><Code>{code}</Code><Status>{status}</Status></Kind>
<Area><Name>珠洲市</Name><Code>1720500</Code></Area></Item>
</Warning>
</Body>
</Report>

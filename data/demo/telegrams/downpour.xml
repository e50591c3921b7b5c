<?xml version="1.0" encoding="UTF-8"?>
<Report xmlns="http://xml.kishou.go.jp/jmaxml1/">
<Control><Title>記録的短時間大雨情報</Title><DateTime>@0@</DateTime><Status>訓練</Status>
<PublishingOffice>訓練気象台（架空）</PublishingOffice></Control>
<Head xmlns="http://xml.kishou.go.jp/jmaxml1/informationBasis1/">
<Title>石川県記録的短時間大雨情報</Title><ReportDateTime>@0@</ReportDateTime>
<ValidDateTime>@60@</ValidDateTime>
<EventID>DRILL0001</EventID><InfoType>発表</InfoType>
<Headline><Text>【訓練】{headline}</Text>
<Information type="記録的短時間大雨情報（発表細分）">
<Item><Kind><Name>記録的短時間大雨情報</Name><Code>1</Code><Condition>発表</Condition></Kind>
<Areas codeType="気象情報／府県予報区・細分区域等"><Area><Name>石川県</Name><Code>170000</Code></Area></Areas></Item>
</Information></Headline></Head>
<Body xmlns="http://xml.kishou.go.jp/jmaxml1/body/meteorology1/" xmlns:eb="http://xml.kishou.go.jp/jmaxml1/elementBasis1/">
</Body>
</Report>

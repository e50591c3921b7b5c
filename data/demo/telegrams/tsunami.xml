<?xml version="1.0" encoding="UTF-8"?>
<Report xmlns="http://xml.kishou.go.jp/jmaxml1/">
<Control><Title>津波警報・注意報・予報a</Title><DateTime>@0@</DateTime><Status>訓練</Status>
<PublishingOffice>訓練気象台（架空）</PublishingOffice></Control>
<Head xmlns="http://xml.kishou.go.jp/jmaxml1/informationBasis1/">
<Title>津波警報・注意報・予報</Title><ReportDateTime>@0@</ReportDateTime>
<EventID>drill</EventID><InfoType>発表</InfoType>
<Headline><Text>【訓練】{headline}</Text></Headline></Head>
<Body xmlns="http://xml.kishou.go.jp/jmaxml1/body/seismology1/">
<Tsunami><Forecast>
<Item><Area><Name>石川県能登</Name><Code>360</Code></Area><Category><Kind><Name>{kind}</Name></Kind></Category></Item>
</Forecast></Tsunami>
</Body>
</Report>

<?xml version="1.0" encoding="UTF-8"?>
<Report xmlns="http://xml.kishou.go.jp/jmaxml1/">
<Control><Title>府県天気予報（Ｒ１）</Title><DateTime>@0@</DateTime><Status>訓練</Status>
<PublishingOffice>訓練気象台（架空）</PublishingOffice></Control>
<Head xmlns="http://xml.kishou.go.jp/jmaxml1/informationBasis1/">
<Title>石川県府県天気予報</Title><ReportDateTime>@0@</ReportDateTime>
<EventID></EventID><InfoType>発表</InfoType>
<Headline><Text>【訓練】{headline}</Text></Headline></Head>
<Body xmlns="http://xml.kishou.go.jp/jmaxml1/body/meteorology1/" xmlns:eb="http://xml.kishou.go.jp/jmaxml1/elementBasis1/">
<MeteorologicalInfos type="区域予報">
<TimeSeriesInfo><TimeDefines>
<TimeDefine timeId="1"><DateTime>@60@</DateTime><Duration>PT3H</Duration></TimeDefine>
<TimeDefine timeId="2"><DateTime>@240@</DateTime><Duration>PT3H</Duration></TimeDefine>
<TimeDefine timeId="3"><DateTime>@420@</DateTime><Duration>PT3H</Duration></TimeDefine>
</TimeDefines>
<Item><Kind><Property><Type>３時間内卓越天気</Type><WeatherPart>
<eb:Weather refID="1" type="天気">{weather[0]}</eb:Weather>
<eb:Weather refID="2" type="天気">{weather[1]}</eb:Weather>
<eb:Weather refID="3" type="天気">{weather[2]}</eb:Weather>
</WeatherPart></Property></Kind><Area><Name>能登</Name><Code>170020</Code></Area></Item>
</TimeSeriesInfo>
</MeteorologicalInfos>
<MeteorologicalInfos type="地点予報">
<TimeSeriesInfo><TimeDefines>
<TimeDefine timeId="1"><DateTime>@60@</DateTime></TimeDefine>
<TimeDefine timeId="2"><DateTime>@240@</DateTime></TimeDefine>
<TimeDefine timeId="3"><DateTime>@420@</DateTime></TimeDefine>
</TimeDefines>
<Item><Kind><Property><Type>３時間毎気温</Type><TemperaturePart>
<eb:Temperature refID="1" type="気温" unit="度">{temperature[0]}</eb:Temperature>
<eb:Temperature refID="2" type="気温" unit="度">{temperature[1]}</eb:Temperature>
<eb:Temperature refID="3" type="気温" unit="度">{temperature[2]}</eb:Temperature>
</TemperaturePart></Property></Kind><Station><Name>輪島</Name><Code>56052</Code></Station></Item>
</TimeSeriesInfo>
</MeteorologicalInfos>
</Body>
</Report>

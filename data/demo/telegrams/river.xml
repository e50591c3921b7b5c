<?xml version="1.0" encoding="UTF-8"?>
<Report xmlns="http://xml.kishou.go.jp/jmaxml1/">
<Control><Title>指定河川洪水予報</Title><DateTime>@0@</DateTime><Status>訓練</Status>
<PublishingOffice>訓練気象台（架空）</PublishingOffice></Control>
<Head xmlns="http://xml.kishou.go.jp/jmaxml1/informationBasis1/">
<Title>訓練川氾濫注意情報</Title><ReportDateTime>@0@</ReportDateTime>
<EventID>drill</EventID><InfoType>発表</InfoType>
<Headline><Text>【訓練】{headline}</Text>
<Information type="指定河川洪水予報（河川）"><Item><Kind><Name>氾濫注意情報</Name><Code>20</Code></Kind>
<Areas><Area><Name>訓練川</Name><Code>0</Code></Area></Areas></Item></Information></Headline></Head>
<Body xmlns="http://xml.kishou.go.jp/jmaxml1/body/meteorology1/">
<MeteorologicalInfos><TimeSeriesInfo><TimeDefines>
<TimeDefine timeId="1"><DateTime>@0@</DateTime></TimeDefine>
<TimeDefine timeId="2"><DateTime>@60@</DateTime></TimeDefine>
<TimeDefine timeId="3"><DateTime>@120@</DateTime></TimeDefine>
<TimeDefine timeId="4"><DateTime>@180@</DateTime></TimeDefine>
</TimeDefines><Item><Kind><Property><WaterLevelPart>
<WaterLevel type="水位" refID="1">{levels[0]}</WaterLevel>
<WaterLevel type="水位" refID="2">{levels[1]}</WaterLevel>
<WaterLevel type="水位" refID="3">{levels[2]}</WaterLevel>
<WaterLevel type="水位" refID="4">{levels[3]}</WaterLevel>
</WaterLevelPart></Property></Kind><Station><Name>訓練橋</Name></Station></Item>
</TimeSeriesInfo></MeteorologicalInfos>
<AdditionalInfo><FloodForecastAddition><HydrometricStationPart><Area><Name>訓練橋</Name></Area><Criteria>
<WaterLevel type="水防団待機水位">1.5</WaterLevel><WaterLevel type="氾濫注意水位">2.0</WaterLevel>
<WaterLevel type="避難判断水位">2.8</WaterLevel><WaterLevel type="氾濫危険水位">3.4</WaterLevel>
</Criteria></HydrometricStationPart></FloodForecastAddition></AdditionalInfo>
</Body>
</Report>

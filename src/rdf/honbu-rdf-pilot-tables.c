/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <string.h>

#include "rdf/honbu-rdf-pilot.h"

#define INTEGER NS_XSD "integer"
#define DECIMAL NS_XSD "decimal"
#define LIVES NS_CAOR "lossOfLives"
#define HOUSES NS_CAOR "damagedHouse"
#define REFUGE NS_CAOR "refugeCounselAndOrder " NS_CAOR_IS "refugeSituation"

const HonbuPilotClass *
honbu_pilot_get_shelter_kinds (void)
{
  static const HonbuPilotClass kinds[] = {
    { "TemporaryEvacuationSpace", "一時避難場所" },
    { "WideAreaEvacuationSpace", "広域避難場所" },
    { "DivisionalEvacuationSpace", "地区避難場所" },
    { "CityEvacuationCenter", "市避難所" },
    { "DivisionalEvacuationCenter", "地区避難所" },
    { "EvacuationSpace", "避難場所" },
    { "EvacuationCenter", "避難所" },
    { "EvacuationFacility", "避難施設" },
    { 0 },
  };

  return kinds;
}

const HonbuPilotClass *
honbu_pilot_get_hazard_layers (void)
{
  static const HonbuPilotClass layers[] = {
    { "HazardPoint", "危険箇所", "dangerSpot landslide fire collapse" },
    { "FloodedArea", "浸水エリア", "flood inlandFlood surge tsunami floodDuration" },
    { "PastFloodedArea", "過去の浸水区域", "pastFlood" },
    { "SteepSlopeFailurePoint", "急傾斜地崩壊", "steepSlope" },
    { "LandslideHazardPoint", "地すべり危険箇所", "landslip" },
    { "Map", "地図" },
    { "EvacuationSpaceRequired", "要避難場所" },
    { "EvacuationSpace", "避難場所" },
    { "DirectionOfEvacuation", "避難方向" },
    { "DirectionOfEvacuationArrow", "避難方向_矢印" },
    { "HospitalAndPublicBuilding", "病院・公共施設" },
    { 0 },
  };

  return layers;
}

const HonbuPilotTable *
honbu_pilot_get_tables (void)
{
  static const HonbuPilotTable tables[] = {
    { "gas", NS_CAOR_IS "GasServiceFailureReport", NS_CAOR "gasServiceFailure",
      NS_CAOR "GasServiceFailure", HONBU_UCODE_GAS },
    { "water", NS_CAOR_IS "SewerageDamageOfCityReport", NS_CAOR "waterFailure",
      NS_CAOR "SewerageDamageOfCity", HONBU_UCODE_WATER },
    { "power", NS_CAOR_IS "ElectricPowerDamageOfCityReport", NS_CAOR "electricPowerDamageOfCity",
      NS_CAOR "ElectricPowerDamageOfCity", HONBU_UCODE_POWER },
    { "telephone", NS_CAOR_IS "MICLineConditionReport", NS_CAOR_IS "micLineCondition",
      NS_CAOR_IS "MICLineCondition", HONBU_UCODE_TELEPHONE },
    { "damage", NS_CAOR_IS "FDMADisasterInformationReport", NS_CAOR_IS "fDMADisasterInformation",
      NS_CAOR_IS "FDMADisasterInformation", HONBU_UCODE_FDMA },
    { 0 },
  };

  return tables;
}

const HonbuPilotValue *
honbu_pilot_get_values (void)
{
  static const HonbuPilotValue values[] = {
    { "gas", "households", NULL, NS_CAOR "gasServiceFailureHouse" },
    { "gas", "customers", NULL, NS_CAOR_IS "demandingHouse", INTEGER },
    { "gas", "rate", NULL, NS_CAOR_IS "gasCuttingPercentage" },
    { "water", "households", NULL, NS_CAOR "waterSuspensionBuilding", INTEGER },
    { "water", "rate", NULL, NS_CAOR "waterSuspensionPercentage", DECIMAL },
    { "power", "households", NULL, NS_CAOR "powerFailureBuilding", INTEGER },
    { "power", "rate", NULL, NS_CAOR "powerFailurePercentage", DECIMAL },
    { "telephone", "fixedLines", NULL, NS_CAOR_IS "fixedTelephoneCondition" },
    { "telephone", "mobile", NULL, NS_CAOR_IS "mobileTelephoneCondition" },
    { "damage", "dead", LIVES, NS_CAOR "deadPerson", INTEGER },
    { "damage", "missing", LIVES, NS_CAOR "missingPerson", INTEGER },
    { "damage", "seriouslyInjured", LIVES, NS_CAOR "seriouslyInjuredPerson", INTEGER },
    { "damage", "slightlyInjured", LIVES, NS_CAOR "slightlyInjuredPerson", INTEGER },
    { "damage", "destroyed", HOUSES, NS_CAOR "completelyDestroyedHouse", INTEGER },
    { "damage", "halfDestroyed", HOUSES, NS_CAOR "halfDestroyedHouse", INTEGER },
    { "damage", "partlyDamaged", HOUSES, NS_CAOR "partialDestroyedHouse", INTEGER },
    { "damage", "burnt", HOUSES, NS_CAOR "burnedDownHouse", INTEGER },
    { "damage", "halfBurnt", HOUSES, NS_CAOR "halfBurnedHouse", INTEGER },
    { "damage", "floodedAbove", HOUSES, NS_CAOR "floodedHouseAboveFloor", INTEGER },
    { "damage", "floodedBelow", HOUSES, NS_CAOR "floodedHouseBelowFloor", INTEGER },
    { "damage", "publicBuildings", HOUSES, NS_CAOR "damagedPublicBuilding", INTEGER },
    { "damage", "otherBuildings", HOUSES, NS_CAOR "damagedOtherBuilding", INTEGER },
    { "damage", "slopeFailures", NULL, NS_CAOR_IS "slopeFailure", INTEGER },
    { "damage", "fires", NS_CAOR "fire", NS_CAOR "numberOfFire", INTEGER },
    { "damage", "shelters", REFUGE, NS_CAOR "refugeOpened", INTEGER },
    { "damage", "evacuees", REFUGE, NS_CAOR "refugee", INTEGER },
    { "quake", "name", NULL, NS_CAOR "earthquakeName" },
    { "quake", "break", NULL, NS_CAOR "dateTimeOfEarthquake", NS_XSD "dateTime" },
    { "quake", "center", NULL, NS_CAOR "seismicCenter" },
    { "quake", "rank", NULL, NS_CAOR "seismicIntensity" },
    { "quake", "depth", NULL, NS_CAOR "seismicDepth", DECIMAL },
    { "quake", "scale", NULL, NS_CAOR "magnitude", DECIMAL },
    { "amedas", "rain10m", NS_JMR_O "tenminPrecip", NS_JMR_O "value", INTEGER, 10 },
    { "amedas", "rain1h", NS_JMR_O "sixtyminPrecip", NS_JMR_O "value", INTEGER, 10 },
    { "amedas", "windDirection", NS_JMR_O "windDirection", NS_JMR_O "value", INTEGER, 1 },
    { "amedas", "windSpeed", NS_JMR_O "windSpeed", NS_JMR_O "value", INTEGER, 10 },
    { "amedas", "temperature", NS_JMR_O "temp", NS_JMR_O "value", INTEGER, 10 },
    { "amedas", "snowDepth", NS_JMR_O "snowDepth", NS_JMR_O "value", INTEGER, 1 },
    { "amedas", "sunshine1h", NULL, NS_JMR_O "sixtyminSunshine", INTEGER, 1 },
    { 0 },
  };

  return values;
}

const char *const *
honbu_pilot_get_layer_files (void)
{
  static const char *const files[] = { NS_HAZM "shpData", NS_HAZM "shxData", NS_HAZM "dbfData",
                                       NULL };

  return files;
}

char *
honbu_pilot_name_layer_field (const HonbuPilotClass *layer, const char *file_property)
{
  return g_strdup_printf (HONBU_EXTRA_PREFIX "%s.%.3s", layer->label,
                          honbu_rdf_get_local_name (file_property));
}

char *
honbu_pilot_swap_case (const char *iri)
{
  char *other = g_strdup (iri);
  char *first = other + (honbu_rdf_get_local_name (iri) - iri);

  *first = (g_ascii_isupper (*first) ? g_ascii_tolower : g_ascii_toupper) (*first);
  return other;
}

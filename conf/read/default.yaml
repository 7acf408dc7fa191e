# Hints for a file that cannot be read without them. null: detected. See docs/data.md.
demand:
  time: null         # the time column, or [date,hour]
  timezone: null     # zone of stamps that carry none, if not data.timezone
  stamp: null        # start or end: which end of its step a stamp marks
  day_first: null    # true if 01/02 is 1 February
  column: null       # the value column
  unit: null         # W, kW, MW, kWh, MWh, GJ, Gcal, GJ/h or Gcal/h
  kind: null         # power, energy (per step) or counter (cumulative)
  select: null       # the meter, station or price area whose rows to take
  sheet: null        # the sheet of a workbook
  decimal: null      # point or comma: the decimal mark in 1.234 and 1,234
  encoding: null     # the code page of a text file, such as cp1250
weather:
  time: null
  timezone: null
  stamp: null
  day_first: null
  temperature: null  # the column of outdoor temperature
  solar: null        # the column of global irradiance
  wind: null         # the column of wind speed
  column: null       # the same as temperature
  unit: null         # of the temperature: C, F or K
  solar_unit: null   # W/m2 or kW/m2, or per step Wh/m2, kWh/m2, J/m2, kJ/m2, MJ/m2 or J/cm2
  wind_unit: null    # m/s, km/h, mph or kn
  year: null         # the year in which to place a typical year
  select: null
  sheet: null
  decimal: null
  encoding: null
weather_forecast:
  time: null
  issued: null       # the column that says when each row was forecast
  delay_hours: null  # from that time until the forecast was out. null: 6 for a column named like run or init, else 0
  timezone: null
  stamp: null
  day_first: null
  temperature: null
  solar: null
  wind: null
  column: null
  unit: null
  solar_unit: null
  wind_unit: null
  year: null
  select: null
  sheet: null
  decimal: null
  encoding: null
electricity:
  time: null
  timezone: null
  stamp: null
  day_first: null
  column: null
  unit: null         # such as EUR/MWh, SEK/kWh, öre/kWh or ct/kWh
  select: null
  sheet: null
  decimal: null
  encoding: null
customers:
  time: null
  timezone: null
  stamp: null
  day_first: null
  customer: null     # long form: the column that names the customer
  column: null       # long form: the value column
  unit: null
  kind: null
  select: null
  sheet: null
  decimal: null
  encoding: null
inputs:
  time: null
  timezone: null
  stamp: null
  day_first: null
  select: null
  sheet: null
  decimal: null
  encoding: null

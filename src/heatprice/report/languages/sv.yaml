# A model-made translation of en.yaml.
locale: sv_SE
invoice:
  title: Faktura
  correction: Rättelse
  subject: Fjärrvärme, {month}
  customer: Kund
  number: Nummer
  date: Datum
  period: Period
  corrects: 'Detta rättar faktura {number}. Orsak: {reason}'
  item: Post
  amount: Belopp
  corrected: Rättat
  billed: Redan fakturerat
  energy: Energi
  capacity: Effekt
  fixed: Fast avgift
  flow: Flöde
  energy_basis: '{kwh} kWh till timpris'
  mean_price: i genomsnitt {price}
  yearly_basis: '{amount} per år, för {days} av {year_days} dagar'
  return_basis: returtemperatur {degrees} °C mot {reference} °C ger {amount}
  net: Summa exkl. moms
  vat: Moms {rate}
  to_pay: Att betala
  credit: Tillgodo
  use: Din förbrukning
  no_last_year: Uppgift saknas för {month}.
  estimated: 'Timmar utan mätvärde: {hours}. De är beräknade utifrån ditt eget förbrukningsmönster och märkta med *.'
  every_hour: Timme för timme
  how_to_check: Varje timmes belopp är dess kWh gånger det publicerade priset, delat med 1000, exkl. moms. Beloppen summeras utan avrundning och summan avrundas en gång.
  hour: Timme
  sum: Summa
  synthetic: Priserna gäller en syntetisk stad. Detta är ingen riktig faktura.
mix:
  title: Varifrån värmen kom
  as_planned: Andelar av värmen, enligt produktionsplanen för varje dag.
  co2: 'CO₂: {grams} g per kWh.'
  your_co2: För din förbrukning blir det {kg} kg.
  no_co2: Uppgift om CO₂-utsläpp saknas.
  unknown: Bränslemixen är inte känd för perioden.
sources:
  heat_pump: Värmepumpar
  electricity: El
  waste_heat: Restvärme
  solar: Solvärme
  waste: Avfall
  wood: Trä
  wood_chips: Flis
  pellets: Pellets
  straw: Halm
  biomass: Biobränsle
  bio_oil: Bioolja
  biogas: Biogas
  gas: Gas
  natural_gas: Naturgas
  oil: Olja
  coal: Kol
  peat: Torv

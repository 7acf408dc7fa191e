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
prices:
  title: Fjärrvärmepriser
  vat: Priserna inkluderar {rate} moms.
  hourly: Värmepriset sätts för varje timme dagen före.
  fees: Priserna gäller värmen du använder. Eventuella fasta avgifter, effektavgifter och flödesavgifter tillkommer på fakturan.
  today: I dag
  tomorrow: I morgon
  now: Just nu
  average: Snittpris
  cheapest: Billigaste timmarna
  flat: Alla lika
  chart: Pris per timme, från {low} till {high}.
  hours: Timme för timme
  parts: Det här går priset till
  mix: Varifrån värmen kommer
  nothing: Inga priser är publicerade ännu.
  not_today: Inga priser är publicerade för i dag.
  due: Morgondagens priser kommer normalt strax efter kl. {time}.
  estimated: Vissa uppgifter saknades när priserna sattes, så de bygger på uppskattningar. De gäller ändå.
  revised: 'Priserna har rättats: {reason}'
  synthetic: Detta är en demonstration med syntetiska (påhittade) data. Ingen betalar dessa priser.
  example: Priserna är ett exempel. De är inte beräknade för anläggningen som producerar din värme.
  assumed: En del av kostnaderna bakom priserna är antagna.
  preview: Kommande dagar
  preview_note: En prognos. Varje dags pris sätts dagen före och kan bli ett annat.
  earlier: Tidigare dagar
  day: Dag
  range: Lägst och högst
  all_days: Alla dagar
  home: Aktuella priser
  download: Ladda ner som CSV (per MWh, exkl. moms)
  feed: Priser för Home Assistant och evcc
  weather_credit: Väderdata från Open-Meteo.com
change:
  title: Varför detta pris
  higher: Snittpriset är {amount} högre än dagen före.
  lower: Snittpriset är {amount} lägre än dagen före.
  same: Snittpriset är detsamma som dagen före.
  first: Priset följer vad det kostar att producera värmen. Det finns inget pris för dagen före att jämföra med.
  by_part: 'Dessa delar av priset har ändrats:'
  weather: Vädret och värmebehovet
  electricity: Elpriset
  costs: Bränslepriser, skatter och anläggningen
  plan: Lagrad värme och start av anläggningar
  true_up: Utjämning från tidigare dagar
  temperature: Utomhus går det från {before} till {after}.
  more_heat: Det behövs {share} mer värme.
  less_heat: Det behövs {share} mindre värme.
  clock: Även tidsomställningen räknas hit, eftersom ett av dygnen har {hours} timmar.
  spot: På elbörsen går det från {before} till {after}, exkl. moms.
parts:
  fuel: Bränsle och el
  capital: Anläggningen
  om: Drift och underhåll
  distribution: Ledningar, förluster och personal
  profit: Marginal
  true_up: Utjämning från tidigare dagar
  vat: Moms

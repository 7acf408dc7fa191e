# A model-made translation of en.yaml.
locale: nb_NO
invoice:
  title: Faktura
  correction: Korrigering
  subject: Fjernvarme, {month}
  customer: Kunde
  number: Nummer
  date: Dato
  period: Periode
  corrects: 'Dette korrigerer faktura {number}. Årsak: {reason}'
  item: Post
  amount: Beløp
  corrected: Korrigert
  billed: Allerede fakturert
  energy: Energi
  capacity: Effekt
  fixed: Fastbeløp
  flow: Vannmengde
  energy_basis: '{kwh} kWh til timepriser'
  mean_price: i gjennomsnitt {price}
  yearly_basis: '{amount} per år, for {days} av {year_days} dager'
  return_basis: returtemperatur {degrees} °C mot {reference} °C gir {amount}
  net: Sum ekskl. mva.
  vat: Mva. {rate}
  to_pay: Å betale
  credit: Til gode
  use: Ditt forbruk
  no_last_year: Det finnes ikke tall for {month}.
  estimated: 'Timer uten måleverdi: {hours}. De er beregnet ut fra ditt eget forbruksmønster og merket med *.'
  every_hour: Time for time
  how_to_check: Hver times beløp er timens kWh ganger den publiserte prisen, delt på 1000, ekskl. mva. Beløpene summeres uten avrunding, og summen avrundes én gang.
  hour: Time
  sum: Sum
  synthetic: Prisene gjelder en syntetisk by. Dette er ikke en ekte faktura.
mix:
  title: Hvor varmen kom fra
  as_planned: Andeler av varmen ifølge produksjonsplanen for hver dag.
  co2: 'CO₂: {grams} g per kWh.'
  your_co2: For ditt forbruk blir det {kg} kg.
  no_co2: CO₂-utslippet er ikke oppgitt.
  unknown: Energimiksen er ikke kjent for perioden.
sources:
  heat_pump: Varmepumper
  electricity: Elektrisitet
  waste_heat: Spillvarme
  solar: Solvarme
  waste: Avfall
  wood: Trevirke
  wood_chips: Flis
  pellets: Pellets
  straw: Halm
  biomass: Biomasse
  bio_oil: Bioolje
  biogas: Biogass
  gas: Gass
  natural_gas: Naturgass
  oil: Olje
  coal: Kull
  peat: Torv
prices:
  title: Fjernvarmepriser
  vat: Prisene inkluderer {rate} mva.
  hourly: Varmeprisen settes for hver time dagen før.
  fees: Prisene gjelder varmen du bruker. Eventuelle fastledd, effektledd og volumledd kommer i tillegg på fakturaen.
  today: I dag
  tomorrow: I morgen
  now: Akkurat nå
  average: Snittpris
  cheapest: Billigste timer
  flat: Alle like
  chart: Pris per time, fra {low} til {high}.
  hours: Time for time
  parts: Dette går prisen til
  mix: Hvor varmen kommer fra
  nothing: Ingen priser er publisert ennå.
  not_today: Ingen priser er publisert for i dag.
  due: Morgendagens priser kommer vanligvis like etter kl. {time}.
  estimated: Noen data manglet da prisene ble satt, så de bygger på anslag. De gjelder likevel.
  revised: 'Prisene er rettet: {reason}'
  synthetic: Dette er en demonstrasjon med syntetiske (oppdiktede) data. Ingen betaler disse prisene.
  example: Prisene er et eksempel. De er ikke beregnet for anlegget som produserer varmen din.
  assumed: Noen av kostnadene bak prisene er antatt.
  preview: Dagene fremover
  preview_note: En prognose. Prisen for hver dag settes dagen før og kan bli en annen.
  earlier: Tidligere dager
  day: Dag
  range: Lavest og høyest
  all_days: Alle dager
  home: Gjeldende priser
  download: Last ned som CSV (per MWh, uten mva.)
  feed: Priser for Home Assistant og evcc
  weather_credit: Værdata fra Open-Meteo.com
change:
  title: Hvorfor denne prisen
  higher: Snittprisen er {amount} høyere enn dagen før.
  lower: Snittprisen er {amount} lavere enn dagen før.
  same: Snittprisen er den samme som dagen før.
  first: Prisen følger hva det koster å produsere varmen. Det finnes ingen pris for dagen før å sammenligne med.
  by_part: 'Disse delene av prisen er endret:'
  weather: Været og varmebehovet
  electricity: Strømprisen
  costs: Brenselpriser, avgifter og anlegget
  plan: Lagret varme og oppstart av anlegg
  true_up: Utjevning fra tidligere dager
  temperature: Ute går det fra {before} til {after}.
  more_heat: Det trengs {share} mer varme.
  less_heat: Det trengs {share} mindre varme.
  clock: Klokkeomstillingen teller også med her, siden ett av døgnene har {hours} timer.
  spot: På kraftbørsen går den fra {before} til {after}, uten mva.
parts:
  fuel: Brensel og strøm
  capital: Anlegget
  om: Drift og vedlikehold
  distribution: Rør, tap og personale
  profit: Margin
  true_up: Utjevning fra tidligere dager
  vat: Mva.

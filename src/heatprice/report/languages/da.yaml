# A model-made translation of en.yaml.
locale: da_DK
invoice:
  title: Faktura
  correction: Korrektion
  subject: Fjernvarme, {month}
  customer: Kunde
  number: Nummer
  date: Dato
  period: Periode
  corrects: 'Dette korrigerer faktura {number}. Årsag: {reason}'
  item: Post
  amount: Beløb
  corrected: Korrigeret
  billed: Allerede faktureret
  energy: Energi
  capacity: Effektbidrag
  fixed: Abonnement
  flow: Vandmængde og afkøling
  energy_basis: '{kwh} kWh til timepriser'
  mean_price: i gennemsnit {price}
  yearly_basis: '{amount} om året, for {days} af {year_days} dage'
  return_basis: returtemperatur {degrees} °C mod {reference} °C giver {amount}
  net: I alt ekskl. moms
  vat: Moms {rate}
  to_pay: At betale
  credit: Til gode
  use: Dit forbrug
  no_last_year: Der er intet tal for {month}.
  estimated: 'Timer uden aflæsning: {hours}. De er anslået ud fra dit eget forbrugsmønster og markeret med *.'
  every_hour: Time for time
  how_to_check: Hver times beløb er dens kWh gange den offentliggjorte pris, delt med 1000, ekskl. moms. Beløbene lægges sammen uden afrunding, og summen afrundes én gang.
  hour: Time
  sum: Sum
  synthetic: Priserne gælder en syntetisk by. Dette er ikke en rigtig faktura.
mix:
  title: Hvor varmen kom fra
  as_planned: Andele af varmen ifølge produktionsplanen for hver dag.
  co2: 'CO₂: {grams} g pr. kWh.'
  your_co2: For dit forbrug bliver det {kg} kg.
  no_co2: CO₂-udledningen er ikke oplyst.
  unknown: Brændselsfordelingen kendes ikke for perioden.
sources:
  heat_pump: Varmepumper
  electricity: El
  waste_heat: Overskudsvarme
  solar: Solvarme
  waste: Affald
  wood: Træ
  wood_chips: Træflis
  pellets: Træpiller
  straw: Halm
  biomass: Biomasse
  bio_oil: Bioolie
  biogas: Biogas
  gas: Gas
  natural_gas: Naturgas
  oil: Olie
  coal: Kul
  peat: Tørv
prices:
  title: Fjernvarmepriser
  vat: Priserne er inkl. {rate} moms.
  hourly: Varmeprisen fastsættes for hver time dagen før.
  fees: Priserne gælder den varme, du bruger. Eventuelle faste bidrag, effektbidrag og flowbidrag lægges til på regningen.
  today: I dag
  tomorrow: I morgen
  now: Lige nu
  average: Gennemsnit
  cheapest: Billigste timer
  flat: Alle ens
  chart: Pris pr. time, fra {low} til {high}.
  hours: Time for time
  parts: Det går prisen til
  mix: Hvor varmen kommer fra
  nothing: Der er endnu ikke offentliggjort priser.
  not_today: Der er ikke offentliggjort priser for i dag.
  due: Morgendagens priser kommer normalt kort efter kl. {time}.
  estimated: Nogle data manglede, da priserne blev fastsat, så de bygger på skøn. De gælder alligevel.
  revised: 'Priserne er rettet: {reason}'
  synthetic: Dette er en demonstration med syntetiske (opdigtede) data. Ingen betaler disse priser.
  example: Priserne er et eksempel. De er ikke beregnet for det værk, der producerer din varme.
  assumed: Nogle af omkostningerne bag priserne er antagelser.
  preview: De kommende dage
  preview_note: En prognose. Hver dags pris fastsættes dagen før og kan blive en anden.
  earlier: Tidligere dage
  day: Dag
  range: Lavest og højest
  all_days: Alle dage
  home: Aktuelle priser
  download: Hent som CSV (pr. MWh, ekskl. moms)
  feed: Priser til Home Assistant og evcc
  weather_credit: Vejrdata fra Open-Meteo.com
change:
  title: Hvorfor denne pris
  higher: Gennemsnittet er {amount} højere end dagen før.
  lower: Gennemsnittet er {amount} lavere end dagen før.
  same: Gennemsnittet er det samme som dagen før.
  first: Prisen følger, hvad det koster at producere varmen. Der er ingen pris for dagen før at sammenligne med.
  by_part: 'Disse dele af prisen er ændret:'
  weather: Vejret og varmebehovet
  electricity: Elprisen
  costs: Brændselspriser, afgifter og værket
  plan: Lagret varme og opstart af anlæg
  true_up: Udligning fra tidligere dage
  temperature: Udenfor går det fra {before} til {after}.
  more_heat: Der er brug for {share} mere varme.
  less_heat: Der er brug for {share} mindre varme.
  clock: Tidsskiftet tæller også med her, da et af døgnene har {hours} timer.
  spot: På elbørsen går den fra {before} til {after}, ekskl. moms.
parts:
  fuel: Brændsel og el
  capital: Værket
  om: Drift og vedligehold
  distribution: Ledninger, tab og personale
  profit: Avance
  true_up: Udligning fra tidligere dage
  vat: Moms

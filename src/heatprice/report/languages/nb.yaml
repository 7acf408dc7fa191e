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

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

# A model-made translation of en.yaml.
locale: fi_FI
invoice:
  title: Lasku
  correction: Oikaisulasku
  subject: Kaukolämpö, {month}
  customer: Asiakas
  number: Numero
  date: Päiväys
  period: Laskutuskausi
  corrects: 'Tämä oikaisee laskun {number}. Syy: {reason}'
  item: Erä
  amount: Summa
  corrected: Oikaistu
  billed: Jo laskutettu
  energy: Energiamaksu
  capacity: Tehomaksu
  fixed: Perusmaksu
  flow: Vesivirtamaksu
  energy_basis: '{kwh} kWh tuntihinnoin'
  mean_price: keskimäärin {price}
  yearly_basis: '{amount} vuodessa, {days}/{year_days} päivältä'
  return_basis: 'paluulämpötila {degrees} °C, vertailuarvo {reference} °C: {amount}'
  net: Yhteensä ilman alv:tä
  vat: Alv {rate}
  to_pay: Maksettava
  credit: Hyvitys
  use: Kulutuksesi
  no_last_year: 'Vertailutieto puuttuu: {month}.'
  estimated: 'Tunteja ilman lukemaa: {hours}. Ne on arvioitu oman kulutuksesi perusteella ja merkitty tähdellä *.'
  every_hour: Tunti tunnilta
  how_to_check: Kunkin tunnin summa on sen kWh kertaa julkaistu hinta jaettuna 1000:lla, ilman alv:tä. Summat lasketaan yhteen pyöristämättä, ja tulos pyöristetään kerran.
  hour: Tunti
  sum: Yht.
  synthetic: Hinnat ovat synteettisen kaupungin hintoja. Tämä ei ole oikea lasku.
mix:
  title: Mistä lämpö tuli
  as_planned: Osuudet lämmöstä kunkin päivän tuotantosuunnitelman mukaan.
  co2: 'CO₂: {grams} g/kWh.'
  your_co2: Sinun kulutuksellasi se on {kg} kg.
  no_co2: CO₂-päästöjä ei ole ilmoitettu.
  unknown: Polttoainejakauma ei ole tiedossa tältä ajalta.
sources:
  heat_pump: Lämpöpumput
  electricity: Sähkö
  waste_heat: Hukkalämpö
  solar: Aurinkolämpö
  waste: Jäte
  wood: Puu
  wood_chips: Hake
  pellets: Pelletit
  straw: Olki
  biomass: Biomassa
  bio_oil: Bioöljy
  biogas: Biokaasu
  gas: Kaasu
  natural_gas: Maakaasu
  oil: Öljy
  coal: Kivihiili
  peat: Turve
prices:
  title: Kaukolämmön hinnat
  vat: Hinnat sisältävät arvonlisäveron {rate}.
  hourly: Lämmön hinta vahvistetaan joka tunnille edellisenä päivänä.
  fees: Hinnat koskevat käyttämääsi lämpöä. Mahdolliset perus-, teho- ja vesivirtamaksut lisätään laskuun.
  today: Tänään
  tomorrow: Huomenna
  now: Nyt
  average: Keskihinta
  cheapest: Halvimmat tunnit
  flat: Kaikki samat
  chart: Tuntihinnat, alin {low} ja ylin {high}.
  hours: Tunneittain
  parts: Mistä hinta koostuu
  mix: Mistä lämpö tulee
  nothing: Hintoja ei ole vielä julkaistu.
  not_today: Tälle päivälle ei ole julkaistu hintoja.
  due: Huomisen hinnat julkaistaan yleensä pian klo {time} jälkeen.
  estimated: Osa tiedoista puuttui hintoja laskettaessa, joten ne perustuvat arvioihin. Hinnat ovat silti voimassa.
  revised: 'Hintoja on korjattu: {reason}'
  synthetic: Tämä on esittely, jonka tiedot ovat synteettisiä (keksittyjä). Kukaan ei maksa näitä hintoja.
  example: Hinnat ovat esimerkki. Niitä ei ole laskettu lämpösi tuottavalle laitokselle.
  assumed: Osa hintojen taustalla olevista kustannuksista on oletuksia.
  preview: Tulevat päivät
  preview_note: Ennuste. Kunkin päivän hinta vahvistetaan edellisenä päivänä, ja se voi muuttua.
  earlier: Aiemmat päivät
  day: Päivä
  range: Alin ja ylin
  all_days: Kaikki päivät
  home: Nykyiset hinnat
  download: Lataa CSV (MWh:lta, ilman alv:tä)
  feed: Hinnat Home Assistantille ja evcc:lle
  weather_credit: 'Säätiedot: Open-Meteo.com'
change:
  title: Miksi tämä hinta
  higher: Keskihinta on {amount} korkeampi kuin edellisenä päivänä.
  lower: Keskihinta on {amount} matalampi kuin edellisenä päivänä.
  same: Keskihinta on sama kuin edellisenä päivänä.
  first: Hinta seuraa lämmön tuotantokustannuksia. Edelliseltä päivältä ei ole vertailuhintaa.
  by_part: 'Nämä hinnan osat ovat muuttuneet:'
  weather: Sää ja lämmöntarve
  electricity: Sähkön hinta
  costs: Polttoaineiden hinnat, verot ja laitos
  plan: Varastoitu lämpö ja laitosten käynnistykset
  true_up: Aiempien päivien tasaus
  temperature: 'Ulkolämpötila: {before} → {after}.'
  more_heat: Lämpöä tarvitaan {share} enemmän.
  less_heat: Lämpöä tarvitaan {share} vähemmän.
  clock: Myös kellojen siirto vaikuttaa, sillä toisessa vuorokaudessa on {hours} tuntia.
  spot: 'Pörssihinta ilman alv:tä: {before} → {after}.'
parts:
  fuel: Polttoaine ja sähkö
  capital: Laitos
  om: Käyttö ja kunnossapito
  distribution: Verkko, häviöt ja henkilöstö
  profit: Kate
  true_up: Aiempien päivien tasaus
  vat: Alv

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

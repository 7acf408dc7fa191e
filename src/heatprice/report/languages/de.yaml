# A model-made translation of en.yaml.
locale: de_DE
invoice:
  title: Rechnung
  correction: Rechnungskorrektur
  subject: Fernwärme, {month}
  customer: Kunde
  number: Nummer
  date: Datum
  period: Zeitraum
  corrects: 'Dies korrigiert die Rechnung {number}. Grund: {reason}'
  item: Position
  amount: Betrag
  corrected: Korrigiert
  billed: Bereits berechnet
  energy: Arbeitspreis
  capacity: Leistungspreis
  fixed: Grundpreis
  flow: Durchfluss
  energy_basis: '{kwh} kWh zu Stundenpreisen'
  mean_price: im Mittel {price}
  yearly_basis: '{amount} im Jahr, für {days} von {year_days} Tagen'
  return_basis: Rücklauftemperatur {degrees} °C gegenüber {reference} °C ergibt {amount}
  net: Nettobetrag
  vat: Umsatzsteuer {rate}
  to_pay: Zu zahlen
  credit: Guthaben
  use: Ihr Verbrauch
  no_last_year: Für {month} liegt kein Wert vor.
  estimated: 'Stunden ohne Messwert: {hours}. Sie sind aus Ihrem eigenen Verbrauchsverlauf geschätzt und mit * markiert.'
  every_hour: Stunde für Stunde
  how_to_check: Der Betrag jeder Stunde ist ihr Verbrauch in kWh mal ihrem veröffentlichten Preis, geteilt durch 1000, ohne Umsatzsteuer. Die Beträge werden ungerundet addiert, und die Summe wird einmal gerundet.
  hour: Stunde
  sum: Summe
  synthetic: Die Preise gelten für eine synthetische Stadt. Dies ist keine echte Rechnung.
mix:
  title: Woher die Wärme kam
  as_planned: Anteile an der Wärme laut Erzeugungsplan des jeweiligen Tages.
  co2: 'CO₂: {grams} g je kWh.'
  your_co2: Für Ihren Verbrauch sind das {kg} kg.
  no_co2: Die CO₂-Emissionen sind nicht angegeben.
  unknown: Der Brennstoffmix ist für diesen Zeitraum nicht bekannt.
sources:
  heat_pump: Wärmepumpen
  electricity: Strom
  waste_heat: Abwärme
  solar: Solarwärme
  waste: Abfall
  wood: Holz
  wood_chips: Hackschnitzel
  pellets: Pellets
  straw: Stroh
  biomass: Biomasse
  bio_oil: Bioöl
  biogas: Biogas
  gas: Gas
  natural_gas: Erdgas
  oil: Öl
  coal: Kohle
  peat: Torf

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
prices:
  title: Fernwärmepreise
  vat: Die Preise enthalten {rate} MwSt.
  hourly: Der Wärmepreis wird am Vortag für jede Stunde festgelegt.
  fees: Die Preise gelten für die verbrauchte Wärme. Etwaige Grund-, Leistungs- und Volumenpreise kommen auf der Rechnung hinzu.
  today: Heute
  tomorrow: Morgen
  now: Jetzt
  average: Durchschnitt
  cheapest: Günstigste Stunden
  flat: Alle gleich
  chart: Preis je Stunde, von {low} bis {high}.
  hours: Stunde für Stunde
  parts: Woraus der Preis besteht
  mix: Woher die Wärme kommt
  nothing: Es sind noch keine Preise veröffentlicht.
  not_today: Für heute sind keine Preise veröffentlicht.
  due: Die Preise für morgen erscheinen meist kurz nach {time} Uhr.
  estimated: Bei der Berechnung fehlten Daten, daher beruhen diese Preise auf Schätzungen. Sie gelten trotzdem.
  revised: 'Diese Preise wurden berichtigt: {reason}'
  synthetic: Dies ist eine Vorführung mit synthetischen (erfundenen) Daten. Niemand zahlt diese Preise.
  example: Diese Preise sind ein Beispiel. Sie gelten nicht für die Anlage, die Ihre Wärme erzeugt.
  assumed: Einige Kosten hinter diesen Preisen sind Annahmen.
  preview: Die nächsten Tage
  preview_note: Eine Prognose. Der Preis wird jeweils am Vortag festgelegt und kann abweichen.
  earlier: Frühere Tage
  day: Tag
  range: Von – bis
  all_days: Alle Tage
  home: Aktuelle Preise
  download: Als CSV laden (je MWh, ohne MwSt.)
  feed: Preise für Home Assistant und evcc
  weather_credit: Wetterdaten von Open-Meteo.com
change:
  title: Warum dieser Preis
  higher: Der Durchschnitt ist {amount} höher als am Vortag.
  lower: Der Durchschnitt ist {amount} niedriger als am Vortag.
  same: Der Durchschnitt ist derselbe wie am Vortag.
  first: Der Preis folgt den Kosten der Wärmeerzeugung. Für den Vortag gibt es keinen Vergleichspreis.
  by_part: 'Diese Preisbestandteile haben sich geändert:'
  weather: Wetter und Wärmebedarf
  electricity: Der Strompreis
  costs: Brennstoffpreise, Steuern und die Anlage
  plan: Gespeicherte Wärme und Anlagenstarts
  true_up: Ausgleich für frühere Tage
  temperature: Draußen geht es von {before} auf {after}.
  more_heat: Es wird {share} mehr Wärme gebraucht.
  less_heat: Es wird {share} weniger Wärme gebraucht.
  clock: Auch die Zeitumstellung zählt hier mit, da einer der Tage {hours} Stunden hat.
  spot: An der Börse geht er von {before} auf {after}, ohne MwSt.
parts:
  fuel: Brennstoff und Strom
  capital: Die Anlage
  om: Betrieb und Wartung
  distribution: Leitungen, Verluste und Personal
  profit: Marge
  true_up: Ausgleich für frühere Tage
  vat: MwSt.

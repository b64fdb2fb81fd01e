"""What lists call their columns and their values, in common languages. The likelier words come first."""

import re
from collections.abc import Mapping
from functools import lru_cache

from medwaste.reading.names import TOTAL_WORDS, fold

_HOSPITAL = (
    "hospital hopital hôpitaux hospitales ospedale krankenhaus klinik klinikum ziekenhuis szpital nemocnice "
    "hastane hastanesi clinic clinica clinique"
)

# fmt: off
WORDS: Mapping[str, tuple[str, ...]] = {topic: tuple(map(fold, words.split())) for topic, words in {
    "id": "id identifier identifiant identificador code codigo codice cod kod kodu kode kennung finess cnes "
          "uid uuid key ref nr no number nummer numero objectid fid pk clues код идентификатор "
          "编号 番号 코드 기관id",
    "not_id": "postal post zip plz postcode phone tel telephone telefono fax house street beds type fips "
              "country region state province county city",
    "code_or_date": "postal postcode zip zipcode plz phone tel telephone telefono fax house fips year "
                    "date time",
    "count_of": "no_of number_of nr_of",
    "name": "name nom nombre nome naam namn navn nimi nama nazwa nazev naziv név denominazione denominacion "
            "denumire bezeichnung adı ad isim raison_sociale razon_social название наименование назва "
            "fantasia όνομα ονομασία الاسم اسم 名称 名稱 施設名 病院名 기관명 병원명 이름",
    "facility": f"{_HOSPITAL} facility etablissement establecimiento estabelecimento struttura einrichtung "
                "institution kurum tesis site plant center centre centro landfill больница 医院 病院 병원",
    "hospital": f"{_HOSPITAL} hospitals clinics facilities health healthcare ospedali hospitais "
                "krankenhäuser saúde salud santé",
    "plant": "plants plant centers centres sites treatment impianti plantas usines anlagen tesisler",
    "census": "census censo censimento zensus recensement tracts setores",
    "not_name": "city town street county state region province country contact director owner manager "
                "class type alt alias ville commune comune ciudad municipio il ilçe stadt ort file",
    "street": "street_address physical_address address street addr adresse straße strasse str anschrift rue "
              "voie indirizzo via dirección domicilio calle endereço logradouro rua morada adres straat "
              "ulica ulice adresa adress gatuadress osoite cím alamat адрес адреса улица διεύθυνση العنوان "
              "地址 住所 所在地 주소",
    "house_number": "house_number housenumber house_no street_number street_no building_number hausnummer "
                    "hausnr haus_nr huisnummer civico altura numéro_de_voie nr_domu numer_domu kapı_no дом",
    "number": "number no nr num numero nummer nro n",
    "postcode": "postcode postal_code postalcode post_code zip zip_code zipcode plz postleitzahl code_postal "
                "codigo_postal cod_postal cap cep cp kod_pocztowy psč postnummer posta_kodu индекс 邮编 "
                "郵便番号 우편번호",
    "town": "city town suburb locality municipality ort stadt gemeinde ville commune comune città località "
            "ciudad localidad municipio cidade barrio comuna plaats woonplaats miasto miejscowość obec şehir "
            "ilçe kota город місто 城市 市区町村",
    "region": "state province region bundesland estado uf regione provincia canton kanton prefecture oblast "
              "województwo kraj il département departamento county landkreis kreis district область 省 "
              "都道府県 시도",
    "country": "country country_code cc iso nation land pays país paese nazione ülke страна 国家 국가",
    "not_address": "mail email mailing web website url ip billing owner operator phone tel fax",
    "opens": "opens opening_time open_time opens_at open_from start_time ouverture heure_d_ouverture öffnet "
             "geöffnet_von geöffnet_ab apertura ora_apertura hora_apertura hora_de_apertura abertura açılış",
    "closes": "closes closing_time close_time closes_at open_until end_time fermeture heure_de_fermeture "
              "schließt geöffnet_bis chiusura ora_chiusura cierre hora_cierre hora_de_cierre fechamento "
              "kapanış",
    "hours": "opening_hours opening_times hours business_hours operating_hours pickup_hours collection_hours "
             "time_window öffnungszeiten horaires horaires_d_ouverture orario orari orario_di_apertura "
             "horario openingstijden godziny_otwarcia çalışma_saatleri часы_работы",
    "lat": "lat latitude latitud latitudine breitengrad breite breedtegraad enlem szerokość šířka "
           "leveysaste breddegrad lintang широта πλάτος العرض 纬度 緯度 위도",
    "lon": "lon lng long longitude longitud longitudine längengrad laengengrad länge laenge lengtegraad "
           "boylam długość délka pituusaste lengdegrad bujur долгота довгота μήκος الطول 经度 經度 経度 경도",
    "o_is_east": "längengrad laengengrad länge laenge lengtegraad ost oost",  # elsewhere ouest, oeste, ovest
    "y": "y northing north ycoord coordy hochwert nordwert norte nord n",
    "x": "x easting east xcoord coordx rechtswert ostwert este est e",
    "point": "geometry geom wkt point coordinates coordinate coords coordonnées coordenadas koordinaten "
             "location position geolocation gps latlon latlng konum координаты",
    "beds": "beds bed lits camas leitos letti betten bettenzahl planbetten bedden łóżka łóżek lůžka lůžek "
            "yatak paturi senge sengepladser vårdplatser ágyak tempat_tidur койки коек ліжка κλίνες أسرة "
            "床位 病床 병상 letto leito cama lit bett sickbeds sickbed bedcount bedsize bedspaces numbeds "
            "nbeds totbeds totalbeds",
    "not_beds": "icu intensive occupancy occupied days rate per",
    "average": "average avg mean moyenne promedio media durchschnitt",
    "waste": "waste déchets déchet dasri residuos residuo rifiuti abfall abfälle abfallmenge afval odpady "
             "odpad odpadów atık atıklar deșeuri avfall affald jäte limbah lixo отходы відходи απόβλητα "
             "نفايات 废物 廃棄物 폐기물",
    "hazardous": "hazardous infectious clinical medical biomedical sharps dangereux infectieux dasri "
                 "peligrosos infecciosos perigosos infectantes pericolosi infettivi gefährlich gefährliche "
                 "gefährlicher infektiös tıbbi tehlikeli medyczne опасные pathological "
                 "anatomical pharmaceutical cytotoxic chemical",
    "general": "non_hazardous nonhazardous non_infectious non_clinical general domestic municipal household "
               "non_dangereux ménagers no_peligrosos comunes não_perigosos comuns non_pericolosi urbani "
               "nicht_gefährlich nicht_gefährliche nicht_gefährlicher ungefährlich hausmüll restmüll evsel "
               "tehlikesiz",
    "not_amount": "cost price fee eur usd type code class contractor percent share place storage bed "
                  "m_3 m3 litre litres liter liters litros",
    "cost": "cost costs price prices fee fees tariff charge coût coûts prix tarif costo costos coste costes "
            "precio tarifa custo custos preço costi prezzo tariffa kosten preis gebühr prijs koszt cena "
            "maliyet fiyat стоимость цена 费用 비용",
    "fixed": "fixed fixe fixes fijo fijos fixo fixos fisso fissi fixkosten vaste stały sabit постоянные",
    "not_price": "km mile transport haul trip holding storage investment capital construction",
    "residue": "residue residue_share reststoff",
    "per": "per par pro por",
    "storage": "storage store stockage almacenamiento armazenamento stoccaggio lager lagerkapazität depolama",
    "capacity": "capacity capacité capacidad capacidade capacità kapazität capaciteit kapasite kapasitesi "
                "throughput durchsatz przepustowość мощность 处理能力",
    "technology": "technology technologie tecnologia teknoloji treatment traitement tratamiento tratamento "
                  "trattamento verfahren process method type tipo typ tür",
    "status": "status statut estado stato situação durum état operational статус",
    "closed": "closed inactive shut decommissioned fermé fermée cerrado cerrada fechado inativo chiuso "
              "chiusa geschlossen stillgelegt gesloten kapalı закрыт",
    "people": "population pop people persons person totpop totalpop tot_p inhabitants residents habitants "
              "habitantes población poblacio população populacja populace populatie popolazione residenti "
              "abitanti einwohner bevölkerung bevolking inwoners moradores ludność nüfus general население "
              "人口 인구",
    "total": f"{TOTAL_WORDS} insgesamt insg ges tot overall totalt celkem ogółem összesen 総数 总数",
    "sterilization": "sterilization sterilisation steriliser sterilizer autoclave autoclaving autoklav "
                     "otoklav microwave steam disinfection esterilización esterilização sterilizzazione "
                     "sterilizasyon banalisation",
    "incineration": "incineration incinerator incinerators incinérateur incineración incinerador "
                    "incineradora incineração inceneritore incenerimento termovalorizzatore "
                    "verbrennung verbranding yakma spalarnia combustion pyrolysis 焚烧 소각",
    "recycling": "recycling recyclage reciclaje reciclagem riciclaggio dönüşüm",
    "disposal": "disposal landfill landfills décharge enfouissement vertedero relleno aterro discarica "
                "deponie stortplaats depolama składowisko полигон 填埋 매립",
    "kg": "kg kgs kilo kilos kilogram kilograms kilogramm kilogramos quilos кг 公斤 千克",
    "short_ton": "short_ton short_tons us_ton us_tons",
    "t": "t tonne tonnes tonnen ton tons tonnage tonelada toneladas tonnellate tpa tpd tpy mt "
         "т тонн 吨 トン 톤",
    "lb": "lb lbs pound pounds",
    "g": "g gram grams",
    "year": "year yr y a annum annual annually yearly tpa tpy an année annuel año anual ano anno annuo jahr "
            "jährlich jaar yıl yıllık rok год 年 연간",
    "quarter": "quarter quarterly qtr trimestre trimestral trimestriel quartal kwartaal kwartał квартал",
    "month": "month mo monthly mois mensuel mes mensual mensal mese monat maand ay aylık miesiąc месяц 月",
    "week": "week wk w weekly semaine hebdomadaire semana semanal settimana woche hafta haftalık tydzień "
            "неделя неделю 周 週",
    "day": "day d daily tpd jour j día diario giorno die tag täglich dag gün günlük "
           "dzień doba день сутки 日 天 일",
}.items()}
# fmt: on

WHOLE_HEADER = 2.5
"""A match above this is of the whole header, and not of one of its words."""
_COMPOUND = 6
"""A word this long also counts inside another, as in `Krankenhausname` or `Gesamtbetten`."""


@lru_cache(maxsize=4096)
def _tokens(text: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[^\W\d])(?=\d)|(?<=\d)(?=[^\W\d])", " ", text[:200])
    return f"_{fold(spaced)}_"


def words_of(text: str) -> list[str]:
    return _tokens(text).strip("_").split("_")


def match(text: str, topic: str) -> float:
    """Score how well a text names a topic.

    About 3 if `text` is a word of the topic, 2 if it has one, 1 if one is part of a word, else 0.
    """
    tokens, best = _tokens(text), 0.0
    for rank, word in enumerate(WORDS[topic]):
        unspaced_script = word[0] >= "\u3000"
        if tokens == f"_{word}_":
            score = 3
        elif f"_{word}_" in tokens or (unspaced_script and word in tokens):
            score = 2
        elif word in tokens and (len(word) >= _COMPOUND or (word == "name" and tokens.endswith("name_"))):
            score = 1
        else:
            continue
        best = max(best, score - rank / 200)
    return best


def first_match(text: str, topics: tuple[str, ...]) -> str | None:
    """The first of `topics` of which `text` has a word."""
    return next((topic for topic in topics if match(text, topic)), None)

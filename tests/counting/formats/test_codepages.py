import pytest

from counting.formats.names import read_names

LISTS = {
    "cp1252": [
        "Zoë Müller|Seán O'Brien|Ana Peña", "Hélène Lefèvre|François Noël|Benoît Côté", "Søren Kjær|Åse Bjørn",
        "João Gonçalves|Simões|Inês", "Niccolò Foà|Nicolò Calì", "Þórður Guðmundsson|Sigríður", "Jürgen Weiß",
        "Muñoz|Íñigo|Ángel", "Michèle", "Bjørn", "Mäkelä|Åström", "Seán O’Brien", "Irène|Geneviève", "Jørgen Næss",
        "Ève|Émile", "Mª José", "Ana Peña", "Tõnu Mägi", "Anaïs|Loïc|Jérôme", "Møller", "João", "Kjærgaard",
    ],
    "cp1250": [
        "Antonín Dvořák|Jiří Černý|Věra Šťastná", "Łukasz Wałęsa|Małgorzata Dąbrowska|Michał Woźniak",
        "Erdős Pál|Szűcs Gergő", "Ivan Kovač|Ana Petrović|Đuro Šimić", "Ştefan Ţiriac|Mircea Cărtărescu",
        "Ľubomír Kováč", "Jiří Novák", "Paweł Nowak", "Kamiński", "Petrović", "Tomáš Čech", "Zdeněk Svoboda",
        "Dvořák", "Erdős Pál", "Kovač", "Wójcik|Zając", "Růžena", "Kateřina", "Bożena", "Zoë Müller|Łukasz|Dvořák",
        "Horáček", "Ondřej", "Petőfi Sándor", "Jędrzej", "Němec",
    ],
    "cp1254": ["Ayşe Yılmaz|Çağla Öztürk|İbrahim Şahin", "Mehmet Yıldız", "Erdoğan"],
    "cp1257": ["Jānis Bērziņš|Līga Kalniņa", "Jonas Žukauskas|Rūta Petrauskaitė|Kęstutis"],
    "cp1251": ["Иван Петров|Мария Сидорова", "Олександр Шевченко|Ірина", "Анна"],
    "cp1253": ["Γιώργος Παπαδόπουλος|Μαρία Νικολάου", "Ελένη"],
    "cp1255": ["דוד כהן|שרה לוי|משה ישראלי"],
    "cp1256": ["محمد أحمد|فاطمة علي|خالد حسن"],
    "cp932": ["山田太郎|佐藤花子|鈴木一郎"],
    "gbk": ["李明|王芳|张伟|刘洋|陈静"],
    "cp949": ["김민준|이서연|박지훈"],
    "cp950": ["陳志明|林淑芬|張家豪"],
    "cp874": ["สมชาย ใจดี|สุดา รักไทย"],
    "mac_roman": ["Zoë Müller|Seán O'Brien|Ana Peña|Hélène"],
    "cp850": ["Zoë Müller|Seán O'Brien|Ana Peña|Hélène"],
}  # fmt: skip


@pytest.mark.parametrize(("page", "names"), [(page, names) for page in LISTS for names in LISTS[page]])
def test_a_few_names_are_enough_to_find_the_code_page(page, names):
    assert read_names(names.replace("|", "\r\n").encode(page)) == names.split("|")

"""The words of rosters in the major languages. Case, spaces, punctuation and most accents do not count."""

from automata.teaching.worksheets.rosters.cells import keys

FIRST = keys("""
    first, first name, first names, given name, given names, forename, forenames, fname, legal first name,
    Vorname, Vornamen, prénom, prénoms, primer nombre, nombre de pila, primeiro nome, nome próprio, voornaam,
    förnamn, fornavn, etunimi, imię, imiona, křestní jméno, keresztnév, utónév, prenume, ad, adı, nama depan,
    tên, ім'я, الاسم الأول, שם פרטי, पहला नाम, प्रथम नाम, 名
""")

#: Headings of family names in the languages that put them first.
LEADING_LAST = keys("vezetéknév, családnév, họ, họ đệm, họ lót, họ và tên đệm")

LAST = LEADING_LAST | keys("""
    last, last name, last names, surname, surnames, family name, lname, legal last name, Nachname,
    Familienname, Zuname, nom de famille, apellido, apellidos, primer apellido, apellido paterno, sobrenome,
    último nome, apelido, cognome, cognoms, achternaam, efternamn, etternavn, efternavn, sukunimi, nazwisko,
    příjmení, nume de familie, soyad, soyadı, nama belakang, nama akhir, фамилия, прізвище, επώνυμο, επίθετο,
    اسم العائلة, الاسم الأخير, نام خانوادگی, שם משפחה, उपनाम, अंतिम नाम, कुलनाम, นามสกุล, 姓, 姓氏,
    苗字, 성
""")

#: Parts of a name that have a column of their own, and stand just before or after the family name.
BEFORE_LAST = keys("tussenvoegsel, tussenvoegsels, voorvoegsel")
AFTER_LAST = keys("segundo apellido, apellido materno, second surname, second last name")

#: The whole name where it stands alone, and the missing part beside a column of first or last names.
NAME = keys("""
    name, names, Namen, nom, noms, nombre, nombres, nome, nomes, naam, namn, navn, nimi, jméno, név, nume,
    isim, nama, имя, όνομα, الاسم, اسم, نام, שם, नाम, নাম, ชื่อ, 名字, 名前, 이름
""")

WHOLE = keys("""
    full name, display name, sortable name, vollständiger Name, nom complet, nombre completo, nome completo,
    nominativo, volledige naam, teljes név, nama lengkap, tam adı, họ tên, họ và tên, ФИО, ПІБ, полное имя,
    ονοματεπώνυμο, الاسم الكامل, שם מלא, पूरा नाम, 姓名, 全名, 氏名, 성명, nom de l'étudiant,
    nombre del alumno, nombre del estudiante, nome do aluno, اسم الطالب
""")

#: Such a column holds names in one roster and numbers in another.
STUDENT = keys("""
    student, students, pupil, learner, participant, participants, Studierende, Studenten, Teilnehmer,
    Schüler, étudiant, étudiants, étudiante, élève, estudiante, estudiantes, alumno, alumnos, aluno, alunos,
    estudante, studente, studenti, öğrenci, студент, студенты, الطالب, छात्र, 学生, 學生, 학생
""")

#: The words that join two headings into one, as in "Nombre y apellidos".
AND = keys("and, und, et, y, e, i, en, och, og, a, ve, и")

#: Columns that tell students apart, and those that a gradebook needs when it imports marks.
IDENTIFYING = keys("""
    id, user id, userid, student id, student number, student no, id number, identifier, username, login,
    login id, net id, uid, email, email address, mail, sis user id, sis login id, sis id, integration id,
    root account, section, OrgDefinedId, end-of-line indicator, Matrikelnummer, Matrikelnr, ID-Nummer,
    Anmeldename, Benutzername, E-Mail-Adresse, identifiant, numéro d'identification, numéro étudiant,
    nom d'utilisateur, adresse de courriel, courriel, matricule, identificador, número de ID, matrícula,
    nombre de usuario, dirección de correo, correo, correo electrónico, número de identificação, matricola,
    endereço de email, codice identificativo, indirizzo email, studentnummer, gebruikersnaam, e-mailadres,
    numer indeksu, öğrenci no, логин, индивидуальный номер, адрес электронной почты, 学号, 學號, 用户名,
    学籍番号, IDナンバ, ユーザ名, メールアドレス, 학번
""")

ROLE = keys("role, roles, role name, Rolle, Rollen, rol, ruolo, papel, роль, 角色")
STAFF = keys("""
    teacher, editing teacher, non-editing teacher, instructor, lecturer, professor, ta, teaching assistant,
    tutor, grader, observer, designer, course builder, manager, Trainer/in, Dozent, enseignant, profesor,
    docente, преподаватель, 教师
""")

#: What stands in place of a name in a row that sums up the others.
SUMMARY = keys("""
    points possible, possible points, max points, maximum points, out of, total, totals, grand total,
    subtotal, sum, count, average, averages, avg, class average, overall average, group average, mean, median,
    minimum, maximum, standard deviation, std dev, stdev, Summe, Gesamt, Gesamtergebnis, Durchschnitt,
    Mittelwert, moyenne, somme, total général, promedio, media, suma, totale, totaal, gemiddelde, razem,
    średnia, toplam, ortalama, итого, всего, среднее, المجموع, कुल, 合计, 总计, 總計, 合計, 平均, 平均分,
    합계, 평균
""")

#: The accounts with which a teacher sees a course as a student does.
TEST_ACCOUNTS = keys("""
    test student, student test, demo student, student demo, Testteilnehmer, étudiant test, test étudiant,
    estudiante de prueba, de prueba estudiante, prueba estudiante de
""")

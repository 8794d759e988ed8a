//! Catalogues as registrars' systems export them, each beside the same one in Allot's own columns.

use allot_engine::{Bundle, Rule, Violation};
use allot_sheets::{Glossary, Kind, Section, round_files};
use rust_xlsxwriter::{Formula, Workbook};

use crate::support::{questions, read_answered, read_catalogue, sections_of};

const TWO_COURSES: &str = "\
course,section,title,capacity,credits,meets
ART 101,01,Ink & Paper,30,3,Mon Wed 09:00-10:15
ART 101,02,Ink & Paper,25,3,Tue Thu 13:00-14:15
BIO 210,01,Bees,12,1,Fri 08:00-10:00
";

fn assert_reads_as(export: &str, plain: &str) {
    assert_eq!(sections_of(export), sections_of(plain), "{export}");
}

#[test]
fn each_systems_export_gives_the_same_catalogue() {
    let exports = [
        // Banner, with text kept by formulas, and a column for each weekday.
        "CRN,SUBJ_CODE,CRSE_NUMB,SEQ_NUMB,CRSE_TITLE,MAX_ENRL,CREDIT_HRS,MON_DAY,TUE_DAY,WED_DAY,THU_DAY,FRI_DAY,BEGIN_TIME,END_TIME\n\
         1,ART,=\"101\",=\"01\",Ink & Paper,30,3,M,,W,,,0900,1015\n2,ART,=\"101\",=\"02\",Ink & Paper,25,3,,T,,R,,1300,1415\n\
         3,BIO,=\"210\",=\"01\",Bees,12,1 TO 4,,,,,F,0800,1000\n",
        // PeopleSoft, with its own number for each class, and hours beside the credits.
        "Number,Subject,Catalog Nbr,Section,Descr,Class Stat,Enrl Cap,Crdt,Hrs,Mtg Start,Mtg End,M,T,W,T,F,S,S\n\
         71001,ART,101,01,Ink & Paper,A,30,3,6,9:00AM,10:15AM,Y,N,Y,N,N,N,N\n71002,ART,101,02,Ink & Paper,A,25,3,6,1:00PM,2:15PM,N,Y,N,Y,N,N,N\n\
         71003,BIO,210,01,Bees,A,12,1,2,8:00AM,10:00AM,N,N,N,N,Y,N,N\n",
        // Workday, with titles after the codes and rooms after the times.
        "Course,Course Section,Section Capacity,Credits,Instructional Format,Meeting Patterns\n\
         ART 101 - Ink & Paper,ART 101-01 - Ink & Paper,30,3,Lecture,Mon Wed | 9:00 a.m. - 10:15 a.m. | Hall F\n\
         ART 101 - Ink & Paper,ART 101-02 - Ink & Paper,25,3,Lecture,Tue Thu | 1:00 p.m. - 2:15 p.m. | Hall F\n\
         BIO 210 - Bees,BIO 210-01 - Bees,12,1,Laboratory,Fri | 8:00 a.m. - 10:00 a.m. | Room 101-102\n",
        // Colleague, with an exam among the meetings.
        "Section Name and Title,Available/Capacity,Credits,Meeting Information\n\
         ART 101-01 (501) Ink & Paper,2 / 30,3.00,\"LEC Mon, Wed 09:00AM - 10:15AM North, Room 1\nEXAM Sat 08:30AM - 10:30AM Room TBA\"\n\
         ART 101-02 (502) Ink & Paper,25,3.00,\"LEC Tues, Thur 01:00PM - 02:15PM North, Room 1\"\n\
         BIO 210-01 (503) Bees,0/12,1.00,LAB Fri 08:00AM 10:00AM\n",
        // A web page, with the section in the cell of the code.
        "Course,Title,Max&nbsp;Enrl,Units,Days,Horario\nART 101-01,Ink &amp; Paper,30,3,MW,9:00&ndash;10:15\n\
         ART 101-02,Ink &amp; Paper,25,3,TR,13:00&ndash;14:15\nBIO 210-01,Bees&nbsp;,12,1-2,F,8:00&ndash;10:00\n",
        // The times in the weekdays' own columns.
        "Code,Sec,Name,Cap,Units,Monday,Tuesday,Wednesday,Thursday,Friday\nART 101,01,Ink & Paper,30,3,9:00-10:15,,9:00-10:15,,\n\
         ART 101,02,Ink & Paper,25,3,,13:00-14:15,,13:00-14:15,\nBIO 210,01,Bees,12,1,-,-,-,-,8:00-10:00\n",
        // Numbered meetings.
        "Code,Sec,Name,Cap,Units,Days 1,Begin 1,End 1,Days 2,Begin 2,End 2\nART 101,01,Ink & Paper,30,3,M,09:00,10:15,W,09:00,10:15\n\
         ART 101,02,Ink & Paper,25,3,TR,13:00,14:15,,,\nBIO 210,01,Bees,12,1,F,08:00,10:00,,,\n",
        // A header of the school's own, which completes the others.
        "Code,Sec,Name,Cap,Units,Days,Opens,End Time\nART 101,01,Ink & Paper,30,3,MW,09:00,10:15\n\
         ART 101,02,Ink & Paper,25,3,TR,13:00,14:15\nBIO 210,01,Bees,12,1,F,08:00,10:00\n",
        "Kursnummer;Gruppe;Titel;Plätze;LP;Tag;Beginn;Dauer\nART 101;01;Ink & Paper;30;3;Mo, Mi;9.00 Uhr;75\n\
         ART 101;02;Ink & Paper;25;3;Di und Do;13.00 Uhr;1:15\nBIO 210;01;Bees;12;1;Freitag;8 Uhr;2 h\n",
        "Sigle;Groupe;Intitulé;Capacité;Crédits;Horaire\nART 101;01;Ink & Paper;30;3;lundi et mercredi de 9h à 10h15\n\
         ART 101;02;Ink & Paper;25;3;mar. jeu. 13h-14h15\nBIO 210;01;Bees;12;1;ven 8h-10h\n",
        "Clave,Sección,Nombre,Cupo,Créditos,Días,Hora inicio,Hora fin\nART 101,01,Ink & Paper,30,3,LX,09:00,10:15\n\
         ART 101,02,Ink & Paper,25,3,MJ,13:00,14:15\nBIO 210,01,Bees,12,1,V,08:00,10:00\n",
        "Código;Turma;Disciplina;Vagas;Créditos;Horário\nART 101;01;Ink & Paper;30;3;Seg e Qua 09:00 às 10:15\n\
         ART 101;02;Ink & Paper;25;3;Terça-feira, Quinta-feira 13:00-14:15\nBIO 210;01;Bees;12;1;Sex 8-10\n",
    ];
    for export in exports {
        assert_reads_as(export, TWO_COURSES);
    }
}

#[test]
fn a_cancelled_section_has_no_seats_whatever_its_other_cells_hold() {
    let plain = "course,section,capacity,meets\nA,1,0,\nA,2,9,Mon 09:00-10:00\n";
    for export in [
        "Code,Sec,Status,Cap,Time\nA,1,Cancelled,,?\nA,2,Closed,9,M 9:00-10:00\n",
        "Code,Sec,Cancelled,Cap,Time\nA,1,Y,9,\nA,2,N,9,M 9:00-10:00\n",
        "Code,Sec,Cap,Time\nA,1,9,CANCELLED\nA,2,9,M 9:00-10:00\n",
        "Code,Sec,Statut,Cap,Time\nA,1,Annulé,9,\nA,2,Annulé,5,T 9:00-10:00\nA,2,Ouvert,9,M 9:00-10:00\n",
    ] {
        assert_reads_as(export, plain);
    }
}

#[test]
fn types_become_components_whose_credits_count_once() {
    assert_reads_as(
        "Code,Sec,Type,Cap,Units,Time\nA,1,LEC,40,4,M 9:00-10:00\nA,1,EXAM,40,4,Sa 9:00-11:00\nA,2,IND,5,4,\n\
         A,1,LAB,20,4,T 9:00-11:00\nA,2,LAB,20,4,W 9:00-11:00\nB,1,LEC,9,2,M 9:00-10:00\nB,1,LAB,9,2,F 9:00-11:00\n",
        "course,section,component,capacity,credits,meets\nA,1,lecture,40,4,M 9:00-10:00\nA,2,lecture,5,4,\n\
         A,LAB 1,lab,20,,T 9:00-11:00\nA,LAB 2,lab,20,,W 9:00-11:00\nB,1,,9,2,M 9:00-10:00; F 9:00-11:00\n",
    );
}

#[test]
fn allots_own_names_keep_their_documented_meaning_with_a_warning() {
    let courses = "course,section,title,capacity,credits,component,part_of_term\n\
        CH 10,1,Salts,9,4,Lecture,1\nCH 10,2,Salts,9,4,Lab,7A\nCH 10L,1,Salts &amp; Lab,9,,,7B\n";
    let contents = read_answered(&[(Kind::Courses, courses)], "").unwrap();
    let cells = |section: &Section| {
        (
            section.label(),
            section.credits,
            section.part_of_term.clone(),
        )
    };
    let sections: Vec<_> = contents.faculty.sections().iter().map(cells).collect();
    let expected = [
        ("CH 10/1", 4000, "1"),
        ("CH 10/2", 4000, "7A"),
        ("CH 10L/1", 0, "7B"),
    ];
    assert_eq!(
        sections,
        expected.map(|(label, credits, part)| (label.to_owned(), credits, part.to_owned()))
    );
    assert_eq!(contents.faculty.sections()[2].title, "Salts &amp; Lab");
    assert_eq!(questions(&contents.warnings), ["courses,labs,,…"]);

    let joined = read_answered(
        &[(Kind::Courses, "course,capacity\nCS 10-01,9\nCS 10-02,9\n")],
        "",
    )
    .unwrap();
    assert_eq!(joined.faculty.sections()[1].course, "CS 10-02");
    assert_eq!(questions(&joined.warnings), ["courses,codes,,…"]);
}

#[test]
fn harmless_columns_and_codes_that_only_look_joined_change_nothing() {
    assert_reads_as(
        "Code,Name,Cap,Type,Status,Term,Exam Time,Block,Days,Time\nLAW 12-1,Wills,9,Core,Revised,Fall 2027,14:00-16:00,A,M,9:00-10:00\n\
         LAW 12-2,Ships,9,Elective,Core,Fall 2027,9:00-11:00,A,T,9:00-10:00\n",
        "course,title,capacity,meets\nLAW 12-1,Wills,9,M 9:00-10:00\nLAW 12-2,Ships,9,T 9:00-10:00\n",
    );
}

/// The pairs of sections that clash, by their positions.
fn clashes(export: &str, glossary: &str) -> Vec<(usize, usize)> {
    let files = [(Kind::Courses, export), (Kind::Students, "student\ns1\n")];
    let faculty = read_answered(&files, glossary).expect(export).faculty;
    let count = faculty.sections().len();
    let pairs = (0..count).flat_map(|a| (a + 1..count).map(move |b| (a, b)));
    let clash = |&(a, b): &(usize, usize)| {
        faculty.market().check_bundle(0, &Bundle::from_iter([a, b])) == Err(Violation::Clash(a, b))
    };
    pairs.filter(clash).collect()
}

#[test]
fn sections_clash_in_a_shared_period_or_stretch_of_the_term() {
    // In each file, C clashes with A and with B, which do not clash with each other.
    let exports = [
        ("Code,Seats,Block\nA,9,A\nB,9,b\nC,9,A/B\n", ""),
        (
            "Code,Seats,Days,Period\nA,9,MW,3\nB,9,TR,3\nC,9,Daily,2-3\n",
            "",
        ),
        ("Code,Seats,Session\nA,9,AM\nB,9,PM\nC,9,All day\n", ""),
        ("Code,Seats,Day,Period\nA,9,A,1\nB,9,B,1\nC,9,A/B,1\n", ""),
        (
            "Código;Vagas;Horário\nA;9;24M12\nB;9;35M12\nC;9;23M23\n",
            "",
        ),
        (
            "Code,Seats,Time,Session\nA,9,M 9:00-10:00,A\nB,9,M 9:00-10:00,B\nC,9,M 9:00-10:00,C\n",
            "courses,whole_term,,C",
        ),
        (
            "Code,Seats,When\nA,9,Period 1\nB,9,Period 2\nC,9,Periods 1 and 2\n",
            "",
        ),
        (
            "Kurs;Plätze;Mo;Di;Mi;Do;Fr\nA;9;3;;;;\nB;9;;3;;;\nC;9;3-4;3;;;\n",
            "",
        ),
        (
            "1,\"5a\",\"T1\",\"A\",\"R1\",1,2,,\n2,\"5a\",\"T2\",\"B\",\"R1\",2,2,,\n3,\"5b\",\"T3\",\"C\",\"R2\",1,2,,\n3,\"5b\",\"T3\",\"C\",\"R2\",2,2,,\n",
            "courses,capacity,,9",
        ),
        (
            "Code,Seats,Time,Part of Term\nA,9,M 9:00-10:00,8A\nB,9,M 9:00-10:00,8B\nC,9,M 9:00-10:00,1\n",
            "",
        ),
        (
            "Code,Seats,Time,Dates\nA,9,M 9:00-10:00,09/14-11/20\nB,9,M 9:00-10:00,11/23-02/05\nC,9,M 9:00-10:00,11/02-01/15\n",
            "",
        ),
        (
            "Code;Seats;Time;Zeitraum\nA;9;Mo 9:00-10:00;1. März - 30. April 2027\nB;9;Mo 9:00-10:00;3. Mai 2027 bis 2. Juli 2027\nC;9;Mo 9:00-10:00;1.3.2027-2.7.2027\n",
            "",
        ),
        (
            "Code,Seats,Schedule\nA,9,2027-01-11 - 2027-02-19 | Mon | 9:00 - 10:00\nB,9,2027-03-01 - 2027-04-09 | Mon | 9:00 - 10:00\nC,9,Mon | 9:00 - 10:00\n",
            "",
        ),
        (
            "Workshop,Places,Date,From,To\nA,9,2027-03-01,9:00,10:00\nB,9,2027-03-01,10:00,11:00\nC,9,2027-03-01,9:30,10:30\nD,9,2027-03-08,9:30,10:30\n",
            "",
        ),
        (
            "Term,Code,Seats,Time\nFall,A,9,M 9:00-10:00\nSpring,B,9,M 9:00-10:00\nFull Year,C,9,M 9:00-10:00\n",
            "courses,chosen_term,,all",
        ),
        (
            "Club,Places,Day\nA,9,Mon\nB,9,Tue\nC,9,Mon/Tue\n",
            "courses,incomplete_meetings,,all day or daily",
        ),
    ];
    for (export, glossary) in exports {
        assert_eq!(clashes(export, glossary), [(0, 2), (1, 2)], "{export}");
    }
}

#[test]
fn cross_listings_are_found_in_the_exports_own_words() {
    let export = "Code,Section #,Cap,Cross-listings\nART 410,001,9,Also HIS 410-001\nHIS 410,001,9,See ART 410-001\n";
    assert_reads_as(
        export,
        "course,section,capacity,cross_list\nART 410,001,9,HIS 410/001\nHIS 410,001,9,ART 410/001\n",
    );
}

#[test]
fn a_systems_key_for_each_class_is_no_course() {
    assert_reads_as(
        "Subject and Code,CourseId,Cap\nART 200,15814,9\nART 200,15815,5\nBIO 100,12499,7\n",
        "course,section,capacity\nART 200,15814,9\nART 200,15815,5\nBIO 100,12499,7\n",
    );
}

#[test]
fn a_quoted_cell_may_open_with_a_line_break() {
    assert_reads_as(
        "course,capacity,notes\nA,1,\"\nfirst\nsecond\n\"\nB,2,\n",
        "course,capacity\nA,1\nB,2\n",
    );
}

fn workbook(fill: impl FnOnce(&mut rust_xlsxwriter::Worksheet)) -> Vec<u8> {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    let rows = [
        ["course", "capacity", "meets"],
        ["A", "1", "M 9:00-10:00"],
        ["B", "2", ""],
    ];
    sheet.write_row_matrix(0, 0, rows).unwrap();
    fill(sheet);
    workbook.save_to_buffer().unwrap()
}

#[test]
fn a_workbooks_hidden_rows_are_asked_about() {
    let bytes = workbook(|sheet| {
        sheet.set_row_hidden(1).unwrap();
    });
    let mut glossary = Glossary::default();
    let problems = read_catalogue(bytes.clone(), &glossary).unwrap_err();
    assert_eq!(
        (problems[0].row, questions(&problems)),
        (Some(2), vec!["courses,hidden_rows,,…".to_owned()])
    );
    for (answer, count) in [("leave out", 1), ("read", 2)] {
        glossary.define(&problems[0].questions[0].term, Some(answer));
        let faculty = read_catalogue(bytes.clone(), &glossary).unwrap();
        assert_eq!(
            (
                faculty.sections().len(),
                faculty.sections()[count - 1].label()
            ),
            (count, "B".to_owned())
        );
    }
}

#[test]
fn a_workbooks_errors_are_refused_and_its_noise_is_not() {
    let broken = workbook(|sheet| {
        sheet
            .write(2, 2, Formula::new("=NA()").set_result("#N/A"))
            .unwrap();
    });
    let problems = read_catalogue(broken, &Glossary::default()).unwrap_err();
    assert!(
        problems[0]
            .to_string()
            .contains("row 3, column meets: \"#N/A\" is a spreadsheet's error"),
        "{problems:?}"
    );

    let noisy = workbook(|sheet| {
        sheet.write(1, 1, 1.0 - f64::EPSILON).unwrap();
        sheet.write(2, 0, "B\0\r\n").unwrap();
    });
    let faculty = read_catalogue(noisy, &Glossary::default()).unwrap();
    assert_eq!(
        faculty.sections(),
        sections_of("course,capacity,meets\nA,1,M 9:00-10:00\nB,2,\n")
    );
}

#[test]
fn topics_and_alternatives_are_not_taken_for_sections_and_components() {
    assert_reads_as(
        "Code,Name,Cap\nHIS 390-01,Topics: Ships,9\nHIS 390-02,Topics: Salt,9\n",
        "course,title,capacity\nHIS 390-01,Topics: Ships,9\nHIS 390-02,Topics: Salt,9\n",
    );
    assert_reads_as(
        "Code,Sec,Name,Type,Cap\nLA 10,1,Greek,Seminar,9\nLA 10,2,Greek,Honors,9\nLA 10L,1,Latin,Seminar,9\n",
        "course,section,title,capacity\nLA 10,1,Greek,9\nLA 10,2,Greek,9\nLA 10L,1,Latin,9\n",
    );
}

#[test]
fn a_row_that_is_left_out_takes_its_further_meetings_with_it() {
    let export = "Term,Code,Cap,Type,Time\nFall,A,9,Lecture,M 9:00-10:00\n,B,9,Exam,\n,A,9,Exam,Sa 9:00-10:00\n,,,,Su 9:00-10:00\n\
        Spring,C,9,Lecture,\n,D,9,Lecture,\n";
    let contents = read_answered(&[(Kind::Courses, export)], "courses,chosen_term,,Fall").unwrap();
    assert_eq!(
        contents.faculty.sections(),
        sections_of("course,capacity,meets\nA,9,M 9:00-10:00\nB,9,\n")
    );
}

#[test]
fn periods_are_written_and_read_back_even_beside_clock_times() {
    let courses = "course,section,capacity,meets,periods\nA,1,9,Mon 09:00-10:00,\nA,1,9,,Tue B\nB,1,9,,Tue Thu B; 3\n";
    let faculty = read_answered(&[(Kind::Courses, courses)], "")
        .unwrap()
        .faculty;
    let written = round_files(&faculty, &[], Rule::Welfare).remove(0).bytes;
    assert_eq!(faculty.sections()[0].periods, "Tue B");
    assert_eq!(
        sections_of(&String::from_utf8(written).unwrap()),
        faculty.sections()
    );
}

//! Files and folders, as they are saved.

use super::*;

const CLEAN: &str = "// RESULT:Valid\nArray(x, x) |- x -> 0 | Ex y'. 0 < y' & x -> y'\n\n\
                     // RESULT:Invalid\n¬(é = 1) & p -> 5\n  * Array(p+1, p+é) |- Array(p, p+é-1)\n\
                     p -> 1 q -> 2 |- emp\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn full_width(char: char) -> char {
    if char.is_ascii_graphic() { char::from_u32(u32::from(char) + 0xFEE0).unwrap() } else { char }
}

#[test]
fn every_way_to_save_a_file_gives_the_same_reports() {
    let marked = format!("\u{feff}{CLEAN}");
    let windows = |char| if char == '\'' { 0x92 } else { u8::try_from(char).unwrap() };
    let forms: Vec<(&str, Vec<u8>)> = vec![
        ("clean", CLEAN.into()),
        ("marked", marked.clone().into()),
        ("utf-16le", utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes)),
        ("utf-16be", utf16(&marked, u16::to_be_bytes)),
        ("utf-16le-unmarked", utf16(CLEAN, u16::to_le_bytes)),
        ("utf-16be-unmarked", utf16(CLEAN, u16::to_be_bytes)),
        ("utf-32", marked.chars().flat_map(|char| u32::from(char).to_le_bytes()).collect()),
        ("windows-1252", CLEAN.replace(' ', "\u{a0}").chars().map(windows).collect()),
        ("crlf", CLEAN.replace('\n', "\r\n").into()),
        ("cr", CLEAN.replace('\n', "\r").into()),
        ("tabs", CLEAN.replace(' ', "\t").into()),
        ("no-break", CLEAN.replace(' ', "\u{a0}").into()),
        ("zero-width", CLEAN.chars().flat_map(|char| [char, '\u{200b}']).collect::<String>().into()),
        ("curly", CLEAN.replacen('\'', "’", 1).replacen('\'', "′", 1).into()),
        ("full-width", CLEAN.replace(' ', "\u{3000}").chars().map(full_width).collect::<String>().into()),
        ("empty-lines", CLEAN.replace('\n', "\n \n\n").into()),
        ("unended", CLEAN.trim_end().into()),
    ];
    let folder = scratch("forms");
    let reports = |(name, bytes): &(&str, Vec<u8>)| {
        let path = folder.join(name);
        std::fs::write(&path, bytes).unwrap();
        let reports = run(&["check", "--json", "--expect", path.to_str().unwrap()]).reports();
        let kept = |report: &Value| {
            ["verdict", "expected", "countermodel", "message"].map(|field| report[field].clone())
        };
        reports.iter().map(kept).collect::<Vec<_>>()
    };
    let expected = reports(&forms[0]);
    assert_eq!(expected.iter().map(|report| &report[0]).collect::<Vec<_>>(), ["valid", "invalid", "error"]);
    for form in &forms[1..] {
        assert_eq!(reports(form), expected, "{}", form.0);
    }
}

#[test]
fn one_bad_file_stops_no_other() {
    let folder = scratch("folder");
    std::fs::create_dir_all(folder.join("d/none")).unwrap();
    let files = [
        ("a.sli", ""),
        ("b.SLI", EXAMPLE),
        ("c.sli", "\0\0\0\0"),
        ("d/e.sli", "emp |- false"),
        ("notes.txt", "?"),
    ];
    for (name, text) in files {
        std::fs::write(folder.join(name), text).unwrap();
    }
    let [missing, whole, none] =
        ["missing", "", "d/none"].map(|name| folder.join(name).display().to_string());
    let ran = run(&["check", "--json", &missing, &whole, &none]);
    assert_eq!(ran.verdicts(), ["error", "error", "valid", "error", "invalid", "error"]);
    for (place, cause) in
        [(0, "no such file"), (1, "holds no entailment"), (3, "not a text file"), (5, "no .sli file")]
    {
        assert!(ran.reports()[place]["message"].as_str().unwrap().contains(cause), "{}", ran.stdout);
    }
    assert_eq!(ran.status, 2);
}

#[test]
fn answers_come_in_order_however_many_run_at_once() {
    let text: String = (0..500).map(|n| format!("x -> {n} |- x -> {}\n", n + n % 2)).collect();
    for jobs in ["1", "7"] {
        let reports = run_on(text.as_bytes(), &["check", "--json", "--jobs", jobs, "-"]).reports();
        assert_eq!(reports.len(), 500);
        for (n, report) in reports.iter().enumerate() {
            assert_eq!(
                (&report["line"], &report["verdict"]),
                (&(n + 1).into(), &["valid", "invalid"][n % 2].into())
            );
        }
    }
}

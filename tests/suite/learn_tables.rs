//! What `learn` takes the cells and columns of its tables for.

use encoding_rs::{KOI8_U, MACINTOSH, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
use sat2mcap::learn::{LearnError, Learned, Options, ReadAs, Table, Tables, learn};

const CAMPAIGNS: &str = "campaign,weight,min,max\n7,1.5,0,2\n8,2,1,2\n";
const RATINGS: &str = "customer,campaign,rating\n1,7,4.5\n1,8,1\n2,7,2\n100000,8,3\n";
const HISTORY: &str = "customer,campaign,responded\n1,7,0\n1,8,1\n2,7,1\n";

fn try_learning(campaigns: &str, ratings: &str, history: &str) -> Result<Learned, LearnError> {
    learn(Tables::new(campaigns.as_bytes(), ratings.as_bytes(), history.as_bytes()), &Options::default())
}

fn json(learned: &Learned) -> String {
    let mut text = Vec::new();
    learned.instance.write_json(&mut text).unwrap();
    String::from_utf8(text).unwrap()
}

fn warnings(learned: &Learned, table: Table) -> String {
    let own = learned.report.warnings.iter().filter(|warning| warning.table == Some(table));
    own.map(|warning| warning.message.as_str()).collect::<Vec<_>>().join("\n")
}

#[test]
fn other_layouts_and_spellings_give_the_clean_instance() {
    let clean = json(&try_learning(CAMPAIGNS, RATINGS, HISTORY).unwrap());
    for (campaigns, ratings, history) in [
        (CAMPAIGNS, "user_id,Item,rating\n1,7,4.5\n1,8,1\n2,7,2\n100000,8,3\n", HISTORY),
        (CAMPAIGNS, "user,customer,item,campaign,rating\nx,1,x,7,4.5\nx,1,x,8,1\nx,2,x,7,2\nx,100000,x,8,3\n", HISTORY),
        (CAMPAIGNS, "customer,8,7\n1,1,4.5\n2,,2\n100000,3,NA\n", "customer,7,8\n1,no,yes\n2,yes,\n"),
        (CAMPAIGNS, "```csv\ncustomer,7,8\n1,4.5,1\n2,2,\n100000,,3\n```\n", HISTORY),
        (CAMPAIGNS, "Ratings\n;7;8\n1;4,5;1\n2;2;\n1e+05;;3\n", HISTORY),
        (CAMPAIGNS, RATINGS, "customer,campaign,responded\n1.0,7.0,0.00\n1.00,8,1.0\n2.000000e+00,7,1\n"),
        ("item,weight,min,max\n7.0,$1.50,0,2\n8.0,2\u{a0}€,1,2\n", RATINGS, HISTORY),
        ("campaign,weight,min,max\n7,150%,0,2\n8,200 %,1,2\n", RATINGS, HISTORY),
    ] {
        let learned = try_learning(campaigns, ratings, history).unwrap();
        assert_eq!((json(&learned), learned.report.warnings), (clean.clone(), vec![]), "{campaigns}{ratings}{history}");
    }
}

#[test]
fn names_that_only_look_like_floats_stay_apart() {
    let ratings = "customer,campaign,rating\n1,1,1\n1.1,1.0,1\n1.10,1.1,1\n1.000,1,1\n";
    let campaigns = "campaign,weight,min,max\n1.0,1,0,1\n1,1,0,1\n1.1,1,0,1\n";
    let report = try_learning(campaigns, ratings, "customer,campaign,responded\n").unwrap().report;
    assert_eq!((report.customers, report.campaigns, report.ratings), (4, 3, 4));
}

#[test]
fn a_campaign_called_user_is_not_the_customers_column() {
    let campaigns = "campaign,weight,min,max\nmail,1,0,1\nuser,1,0,1\n";
    let learned = try_learning(campaigns, ",mail,user\nann,4,2\nbob,5,3\n", "customer,campaign,responded\n").unwrap();
    assert!(learned.report.ratings == 4 && json(&learned).contains("\"bob\""));
}

#[test]
fn a_min_above_its_max_is_refused_however_large_they_are() {
    let error = try_learning("campaign,weight,min,max\n7,1,1e30,1e25\n8,1,0,1\n", RATINGS, HISTORY).unwrap_err();
    assert!(matches!(error, LearnError::Read { error, .. } if error.cause.contains("min above max")));
}

#[test]
fn a_no_break_space_is_a_space() {
    let campaigns = "campaign,weight,min,max\nspring sale,1,0,1\u{202f}000\n";
    let ratings = "customer,campaign,rating\nold\u{a0}town,spring\u{a0}sale,\u{a0}4\n";
    let learned = try_learning(campaigns, ratings, "customer,campaign,responded\nold town,spring sale,1\n").unwrap();
    assert!(learned.report.customers == 1 && json(&learned).contains("\"max\": 1000"));
}

#[test]
fn a_doubtful_matrix_gets_a_warning_and_a_wrong_one_an_error() {
    for (ratings, words) in [
        ("customer,7,9\n1,4,\n", "line 1, column 3: `9` is not in the campaigns' file"),
        ("customer,7,8\n1,4,0\n", "each 0 counts as a rating"),
        ("customer,7,8\n1,4,?\n", "line 2, column 3: `?` is no number"),
    ] {
        assert!(
            warnings(&try_learning(CAMPAIGNS, ratings, HISTORY).unwrap(), Table::Ratings).contains(words),
            "{words}"
        );
    }
    let twice = try_learning(CAMPAIGNS, "customer,7,7\n1,4,5\n", HISTORY).unwrap_err();
    assert!(
        matches!(twice, LearnError::Read { table: Table::Ratings, error } if error.cause.contains("a second column"))
    );
}

fn with_profile(cells: &[&str]) -> Learned {
    let rows: Vec<_> = cells.iter().zip(1..).map(|(cell, customer)| format!("{customer},\"{cell}\"")).collect();
    with_customers(&format!("customer,income\n{}", rows.join("\n")))
}

fn with_customers(customers: &str) -> Learned {
    let tables = Tables::new(CAMPAIGNS.as_bytes(), RATINGS.as_bytes(), HISTORY.as_bytes());
    learn(tables.with_customers(customers.as_bytes()), &Options::default()).unwrap()
}

#[test]
fn a_profile_column_says_how_it_was_read() {
    let numbers = ReadAs::Numbers { least: -40.0, most: 1200.0 };
    for (cells, read_as, missing, warning) in [
        (["-40", "1200", "5", "NA"], numbers, 1, ""),
        (["0.3", "0.7", "0.5", "0.5"], ReadAs::Numbers { least: 0.3, most: 0.7 }, 0, ""),
        (["40-", "１２００．０", "5", "7"], numbers, 0, ""),
        (["north", "North.", "ｎｏｒｔｈ", "south"], ReadAs::Labels { distinct: 2 }, 0, ""),
        (["2020-01-30", "1/2/2021", "1/2/2021", ""], ReadAs::Labels { distinct: 2 }, 1, "is a date"),
        (["-$40", "$1,200", "$5", "$7"], numbers, 0, ""),
        (["($40.00)", " $1,200.00 ", "$-5", "7"], numbers, 0, ""),
        (["-40,00 €", "1.200,00 €", "5 €", ""], numbers, 1, ""),
        (["-40", "1200", "?", "#REF!"], numbers, 2, "line 4, column 2: `?` in the column `income` is no number"),
        (["-40", "1200", "5", "ask"], numbers, 1, "line 5, column 2: `ask`"),
        (["-40", "1,200", "5", "7"], numbers, 0, "read as thousands"),
        (["-$40", "$1200", "£5", "$7"], numbers, 0, "another currency"),
        (["1", "2", "3+", "3+"], ReadAs::Labels { distinct: 3 }, 0, ""),
        (["a", "b", "c", ""], ReadAs::Unused, 1, ""),
    ] {
        let learned = with_profile(&cells);
        let (column, warnings) = (&learned.report.profile[0], warnings(&learned, Table::Customers));
        assert_eq!((column.read_as, column.missing), (read_as, missing), "{cells:?}");
        assert!(warnings.contains(warning) && warnings.is_empty() == warning.is_empty(), "{cells:?}: {warnings}");
    }
    assert!(warnings(&with_profile(&["1", "2", "2", "3+", "3+"]), Table::Customers).contains("read as labels"));
}

#[test]
fn the_code_page_is_detected_and_names_match_across_files() {
    for (encoding, names, campaigns_are_unicode) in [
        (WINDOWS_1251, ["Иванов Сергей", "Петрова Мария", "весенняя рассылка"], false),
        (KOI8_U, ["Иванов Сергей", "Петрова Мария", "весенняя рассылка"], false),
        (WINDOWS_1250, ["Łukasz Żółć", "Małgorzata Wójcik", "wiosenna wyprzedaż"], false),
        (SHIFT_JIS, ["山田さん", "すずき商店", "春のセール"], false),
        (WINDOWS_1252, ["Müller", "Françoise", "été"], false),
        (WINDOWS_1252, ["a", "b", "crème"], true),
        (MACINTOSH, ["Müller", "b", "café"], true),
    ] {
        let [first, second, campaign] = names;
        let campaigns = format!("campaign,weight,min,max\n{campaign},1,0,1\n");
        let ratings = format!("customer,campaign,rating\n{first},{campaign},1\n{second},{campaign},2\n");
        let history = format!("customer,campaign,responded\n{second},{campaign},1\n");
        let saved = [&campaigns, &ratings, &history].map(|text| encoding.encode(text).0);
        let saved_campaigns = if campaigns_are_unicode { campaigns.as_bytes() } else { &saved[0] };
        let learned = learn(Tables::new(saved_campaigns, &*saved[1], &*saved[2]), &Options::default()).unwrap();
        assert_eq!(json(&learned), json(&try_learning(&campaigns, &ratings, &history).unwrap()));
        assert!(warnings(&learned, Table::Ratings).contains(encoding.name()));
    }
}

#[test]
fn what_a_database_prints_among_the_rows_is_skipped_with_a_warning() {
    let clean = json(&try_learning(CAMPAIGNS, RATINGS, HISTORY).unwrap());
    let (header, rows) = RATINGS.split_once('\n').unwrap();
    for (rule, footer, words) in [
        ("--------,--------,------", "\n(4 rows affected)", "line 2, column 1: `--------,--------,------` is a rule"),
        ("", "(4 rows)", "line 7, column 1: `(4 rows)` is a row count"),
        ("", "(1,004 row(s) affected)", "`(1,004 row(s) affected)` is a row count"),
        ("", "(4 Zeilen)\n(строк обработано: 4)\n(4行)", "with 2 more rows like it"),
        ("=====", "4 rows in set (0.01 sec)\n4 rows selected.", "with 1 more row like it"),
        ("-,--,-", "Time: 0,412 ms\nCompletion time: 2024-05-01T10:00:00", "is a query's time"),
    ] {
        let learned = try_learning(CAMPAIGNS, &format!("{header}\n{rule}\n{rows}{footer}\n"), HISTORY).unwrap();
        assert!(json(&learned) == clean && warnings(&learned, Table::Ratings).contains(words), "{footer}");
    }
    let boxed =
        "+-----+\n| campaign | weight | min | max |\n|:--|--:|--|--|\n| 7 | 1.5 | 0 | 2 |\n| 8 | 2 | 1 | 2 |\n+--+\n";
    assert_eq!(json(&try_learning(boxed, RATINGS, HISTORY).unwrap()), clean);

    let customers = "customer\n------\n-\n(guest 1)\n(12)\n4 Records\n12 Rows Lane\nTime: 5\n(6 rows)\n";
    assert_eq!(with_customers(customers).report.customers, 3 + 6);
}

#[test]
fn a_date_saved_as_a_serial_number_is_read_as_a_date_is() {
    let column = |title: &str, cells: &[&str]| {
        let rows: Vec<_> = cells.iter().zip(1..).map(|(cell, customer)| format!("{customer},{cell}\n")).collect();
        let learned = with_customers(&format!("customer,{title}\n{}", rows.concat()));
        let is_numeric = matches!(learned.report.profile[0].read_as, ReadAs::Numbers { .. });
        (is_numeric, warnings(&learned, Table::Customers).contains("serial number"))
    };
    let serials = ["45123", "29221.5", "45123"];
    for title in ["SignupDate", "member since", "date_of_birth", "paid_at", "last updated", "Geburtsdatum"] {
        assert_eq!(column(title, &serials), (false, true), "{title}");
    }
    for title in ["income", "spend to date", "days_since_signup", "income_at_signup", "registered capital"] {
        assert_eq!(column(title, &serials), (true, false), "{title}");
    }
    assert_eq!(column("joined", &["2019", "2021"]), (true, false));
    assert_eq!(column("last order", &["45123"; 10]), (true, true));
}

//! The command `series`.

use itertools::Itertools;
use serde_json::Value;

use crate::run;

#[test]
fn the_table_and_the_list_are_those_of_all_sets() {
    for n in 1..=4_i64 {
        let sets = (1..=n * n).rev().combinations(n as usize);
        let by_residuum = sets.into_group_map_by(|set| subsq_sat::residuum(set.clone()) as i64);
        let table = run(&format!("series -n {n} --format json")).json(0);
        let rows = table["by_residuum"].as_array().unwrap();
        assert_eq!(rows.len(), by_residuum.len());
        let listed = run(&format!("series -n {n} --list --format json")).exits(0);
        let listed =
            listed.lines().map(|it| serde_json::from_str::<Value>(it).unwrap()).collect_vec();
        assert_eq!(table["series"], listed.len());
        for row in rows {
            let sets = &by_residuum[&row["residuum"].as_i64().unwrap()];
            assert_eq!(row["series"], sets.len());
            let own = listed.iter().filter(|it| it["residuum"] == row["residuum"]);
            let own =
                own.map(|it| serde_json::from_value::<Vec<i64>>(it["series"].clone()).unwrap());
            assert!(own.sorted().eq(sets.iter().cloned().sorted()));
        }
    }
}

#[test]
fn large_numbers_keep_their_digits_in_every_format() {
    // It is C(900, 30).
    let all = "98033481673745855663769301429072553612301102054273844800";
    for format in ["text", "json", "csv", "latex"] {
        assert!(run(&format!("series -n 30 --format {format}")).exits(0).contains(all));
    }
    assert!(run("series -n 6 --format svg").exits(0).contains("1,947,792 in all"));
    assert_eq!(run("series -n 4 -r 1 --format json").json(0)["series"], 0);
    assert_eq!(run("series -n 3 -r 2 --list --format csv").exits(0).lines().next(), Some("9,8,1"));
    run("series -n 65").fails("64");
    run("series -n 4 --list --format svg").fails("text, JSON or CSV");
    run("series -n 30 --list --timeout 0").exits(3);
}

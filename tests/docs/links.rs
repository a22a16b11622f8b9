//! The links of all pages lead somewhere.

use std::fs::read_to_string;

use super::pages;

/// The anchor that a link gives for a heading.
fn anchor(heading: &str) -> String {
    let title = heading.trim_start_matches('#').trim().to_lowercase();
    let kept = title
        .chars()
        .filter(|&c| c.is_alphanumeric() || " -_".contains(c));
    kept.map(|c| if c == ' ' { '-' } else { c }).collect()
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let mut links = 0;
    for page in pages() {
        // Every second piece between backticks is code.
        let prose: String = read_to_string(&page)
            .unwrap()
            .split('`')
            .step_by(2)
            .collect();
        let targets = prose
            .split("](")
            .skip(1)
            .map(|rest| rest.split(')').next().unwrap());
        for link in targets.filter(|link| !link.contains("://")) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() {
                page.clone()
            } else {
                page.with_file_name(file)
            };
            let text = read_to_string(target).unwrap_or_else(|_| panic!("{page:?}: {link}"));
            let mut headings = text.lines().filter(|line| line.starts_with('#'));
            let is_found = heading.is_empty() || headings.any(|line| anchor(line) == heading);
            assert!(is_found, "{page:?}: {link}");
            links += 1;
        }
    }
    assert!(links > 100);
}

//! The page of `explain` in headless Chromium, which is driven over the DevTools protocol on a pipe.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Duration;

use serde_json::{Value, json};

use crate::common::{output, text, tool};

const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-sync \
    --disable-background-networking --disable-component-update --remote-debugging-pipe";

const HEADING: &str = "document.querySelector('#details h2')?.textContent";

/// How often a test looks for a change before it gives up.
const PATIENCE: usize = 1500;

struct Browser {
    process: Child,
    replies: BufReader<ChildStdout>,
    /// The page to which commands go, once there is one.
    session: Option<Value>,
    events: Vec<Value>,
}

impl Browser {
    fn start(program: &str, profile: &Path) -> Browser {
        // Chromium reads commands from descriptor 3 and answers on 4. As root it has no sandbox.
        let is_root = profile.metadata().unwrap().uid() == 0;
        let mut process = Command::new("sh")
            .args([
                "-c",
                "exec \"$0\" \"$@\" 3<&0 4>&1 </dev/null >/dev/null 2>&1",
                program,
            ])
            .args(
                FLAGS
                    .split_whitespace()
                    .chain(is_root.then_some("--no-sandbox")),
            )
            .arg(format!("--user-data-dir={}", profile.display()))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let replies = BufReader::new(process.stdout.take().unwrap());
        let mut browser = Browser {
            process,
            replies,
            session: None,
            events: Vec::new(),
        };
        let target = browser.call("Target.createTarget", json!({"url": "about:blank"}));
        let page = json!({"targetId": target["targetId"], "flatten": true});
        browser.session = Some(browser.call("Target.attachToTarget", page)["sessionId"].take());
        for domain in ["Page", "Runtime", "Log", "Network"] {
            browser.call(&format!("{domain}.enable"), json!({}));
        }
        browser
    }

    fn receive(&mut self) -> Value {
        let mut message = Vec::new();
        self.replies.read_until(0, &mut message).unwrap();
        assert_eq!(message.pop(), Some(0), "Chromium has ended");
        serde_json::from_slice(&message).unwrap()
    }

    fn call(&mut self, method: &str, parameters: Value) -> Value {
        let mut command = json!({"id": 1, "method": method, "params": parameters});
        if let Some(session) = &self.session {
            command["sessionId"] = session.clone();
        }
        let commands = self.process.stdin.as_mut().unwrap();
        commands
            .write_all(format!("{command}\0").as_bytes())
            .unwrap();
        loop {
            let mut message = self.receive();
            if message["id"] == 1 {
                assert!(message["error"].is_null(), "{method}: {message}");
                return message["result"].take();
            }
            self.events.push(message);
        }
    }

    fn events(&self, method: &str) -> Vec<&Value> {
        let events = self.events.iter().filter(|event| event["method"] == method);
        events.map(|event| &event["params"]).collect()
    }

    /// Loads a page anew, even if only its fragment differs from the last one's.
    fn open(&mut self, url: &str) {
        const STATE: &str = "location.protocol + document.readyState";
        self.call("Page.navigate", json!({"url": "about:blank"}));
        self.wait_for(STATE, "about:complete");
        self.call("Page.navigate", json!({"url": url}));
        self.wait_for(STATE, "file:complete");
    }

    fn value(&mut self, expression: &str) -> Value {
        let request = json!({"expression": expression, "returnByValue": true});
        let mut found = self.call("Runtime.evaluate", request);
        assert!(found["exceptionDetails"].is_null(), "{expression}: {found}");
        found["result"]["value"].take()
    }

    /// Waits until an expression has this value, since Back takes effect a little later.
    fn wait_for(&mut self, expression: &str, expected: &str) {
        for _ in 0..PATIENCE {
            if self.value(expression) == expected {
                return;
            }
            std::thread::sleep(Duration::from_millis(20));
        }
        assert_eq!(self.value(expression), expected);
    }

    /// Clicks so many times in a row, near the upper edge of an element and `indent` from its left.
    fn click_times(&mut self, selector: &str, indent: f64, times: u8) {
        let corner = self.value(&format!(
            "{{ const element = document.querySelector({selector:?});
               element.scrollIntoView({{block: 'nearest'}});
               element.getClientRects()[0].toJSON() }}"
        ));
        let x = corner["x"].as_f64().unwrap() + indent;
        let y = corner["y"].as_f64().unwrap() + 10.0;
        for count in 1..=times {
            for kind in ["mousePressed", "mouseReleased"] {
                let event =
                    json!({"type": kind, "x": x, "y": y, "button": "left", "clickCount": count});
                self.call("Input.dispatchMouseEvent", event);
            }
        }
    }

    fn click(&mut self, selector: &str) {
        self.click_times(selector, 10.0, 1);
    }

    fn press(&mut self, key: &str) {
        self.call(
            "Input.dispatchKeyEvent",
            json!({"type": "keyDown", "key": key}),
        );
    }

    fn resize(&mut self, width: u32) {
        let window =
            json!({"width": width, "height": 700, "deviceScaleFactor": 1, "mobile": false});
        self.call("Emulation.setDeviceMetricsOverride", window);
    }

    fn heading(&mut self) -> Value {
        self.value(HEADING)
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        // Chromium ends when its pipe is closed, which `wait` does.
        let _ = self.process.wait();
    }
}

#[test]
fn the_page_opens_a_merge_and_steps_a_level() {
    let folder = tempfile::tempdir().unwrap();
    let profile = tempfile::tempdir().unwrap();
    let program = std::env::var("BRITTON_CHROMIUM").unwrap_or("chromium".to_owned());
    if tool(&folder, &program, &["--version"]).is_none() {
        return;
    }
    let page = folder.path().join("tree.html");
    output("explain btaTBTTa(baBT)^4(Babt)(bBaA) -o", &[text(&page)]);
    let url = format!("file://{}", text(&page));
    let mut browser = Browser::start(&program, profile.path());
    browser.open(&url);
    assert_eq!(browser.heading(), "level 4, leaves 1-32");

    check_a_click_and_the_keys(&mut browser);
    check_the_focus(&mut browser);
    check_addresses_and_back(&mut browser, &url);
    check_a_narrow_dark_window(&mut browser);
    check_what_a_narrow_window_shows(&mut browser);
    check_that_nothing_is_logged_or_loaded(&browser, &url);
}

fn check_a_click_and_the_keys(browser: &mut Browser) {
    browser.click("[data-level='2'] .segment");
    assert_eq!(browser.heading(), "level 2, leaves 1-8");
    let details = browser.value("document.querySelector('#details').innerText");
    for part in ["Rings", "holds", "Power circuit", "epochs"] {
        assert!(details.as_str().unwrap().contains(part), "{details}");
    }
    assert_eq!(
        browser.value("document.querySelector('#details use').getBBox().width > 100"),
        true
    );
    for (key, heading) in [
        ("ArrowRight", "level 2, leaves 9-16"),
        ("ArrowDown", "level 1, leaves 9-12"),
        ("ArrowUp", "level 2, leaves 9-16"),
        ("ArrowUp", "level 3, leaves 1-16"),
    ] {
        browser.press(key);
        assert_eq!(browser.heading(), heading);
    }
}

/// Keys start from the focused segment, and leave a focused scroll box alone.
fn check_the_focus(browser: &mut Browser) {
    browser.value("document.querySelector('[data-level=\"1\"] .segment').focus()");
    browser.press("ArrowRight");
    assert_eq!(browser.heading(), "level 1, leaves 5-8");
    browser.click("#details .scrolls");
    browser.press("ArrowRight");
    assert_eq!(browser.heading(), "level 1, leaves 5-8");
}

fn check_addresses_and_back(browser: &mut Browser, url: &str) {
    for (fragment, heading) in [
        ("#level=9&segment=0", "level 4, leaves 1-32"),
        ("#level=2&segment=1", "level 2, leaves 9-16"),
    ] {
        browser.open(&format!("{url}{fragment}"));
        assert_eq!(browser.heading(), heading);
    }
    browser.click("#reason a");
    assert_eq!(browser.heading(), "level 1, leaves 25-28");
    assert_eq!(browser.value("location.hash"), "#level=1&segment=6");

    // A key changes the last step of the history, and a click adds one.
    browser.press("ArrowUp");
    browser.click("[data-level='3'] .segment");
    assert_eq!(browser.value("location.hash"), "#level=3&segment=0");
    for heading in ["level 2, leaves 25-32", "level 2, leaves 9-16"] {
        browser.value("history.back()");
        browser.wait_for(HEADING, heading);
    }
}

/// There the leaves are folded, and nothing sticks out. A double click opens what one click would,
/// though the tree moves under the pointer.
fn check_a_narrow_dark_window(browser: &mut Browser) {
    browser.resize(390);
    let dark = json!({"features": [{"name": "prefers-color-scheme", "value": "dark"}]});
    browser.call("Emulation.setEmulatedMedia", dark);
    browser.press("Home");
    browser.click_times("[data-level='0'] .folded", 120.0, 2);
    assert_eq!(browser.heading(), "leaf 13");
    assert_eq!(browser.value("innerWidth"), 390);
    assert_eq!(
        browser.value("document.documentElement.scrollWidth <= innerWidth"),
        true
    );
    assert_eq!(
        browser.value("getComputedStyle(document.body).backgroundColor"),
        "rgb(20, 24, 29)"
    );
}

/// Every merge lies within the window, and no dots in the tree hide a marked letter.
fn check_what_a_narrow_window_shows(browser: &mut Browser) {
    let faults = browser.value(
        "[...document.querySelectorAll('.segment')].flatMap((button) => {
            button.click();
            const parts = '.merge, .rings td, .node, .token, .segment:not([hidden]) .word';
            const cut = [...document.querySelectorAll(parts)].filter((part) =>
                part.scrollWidth > part.clientWidth || part.scrollHeight > part.clientHeight
                || part.getBoundingClientRect().right > innerWidth);
            const hiding = [...document.querySelectorAll('.segment:not([hidden]) mark')].filter((mark) =>
                mark.textContent.includes('…'));
            const unlisted = document.querySelectorAll('.listed[hidden]');
            return [...cut, ...hiding, ...unlisted].map((part) => part.textContent);
        })",
    );
    assert_eq!(faults, json!([]));
}

fn check_that_nothing_is_logged_or_loaded(browser: &Browser, url: &str) {
    for method in [
        "Runtime.exceptionThrown",
        "Runtime.consoleAPICalled",
        "Log.entryAdded",
    ] {
        assert_eq!(browser.events(method), [] as [&Value; 0]);
    }
    let requests = browser.events("Network.requestWillBeSent");
    let addresses = Vec::from_iter(requests.iter().map(|event| &event["request"]["url"]));
    assert!(
        !addresses.is_empty() && addresses.iter().all(|&x| x == url),
        "{addresses:?}"
    );
}

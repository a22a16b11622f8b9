//! The page of `explain` in headless Chromium, which is driven over the DevTools protocol on a pipe.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

use crate::common::{output, text, tool};

const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-sync \
    --disable-background-networking --disable-component-update --remote-debugging-pipe";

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

    fn open(&mut self, url: &str) {
        self.call("Page.navigate", json!({"url": url}));
        while self.value("location.protocol + document.readyState") != "file:complete" {
            let event = self.receive();
            self.events.push(event);
        }
    }

    fn value(&mut self, expression: &str) -> Value {
        let request = json!({"expression": expression, "returnByValue": true});
        let mut found = self.call("Runtime.evaluate", request);
        assert!(found["exceptionDetails"].is_null(), "{expression}: {found}");
        found["result"]["value"].take()
    }

    /// Clicks a little inside the upper left corner of an element.
    fn click(&mut self, selector: &str) {
        let corner = self.value(&format!(
            "document.querySelector({selector:?}).getBoundingClientRect().toJSON()"
        ));
        let [x, y] = ["x", "y"].map(|axis| corner[axis].as_f64().unwrap() + 10.0);
        for kind in ["mousePressed", "mouseReleased"] {
            let event = json!({"type": kind, "x": x, "y": y, "button": "left", "clickCount": 1});
            self.call("Input.dispatchMouseEvent", event);
        }
    }

    fn press(&mut self, key: &str) {
        self.call(
            "Input.dispatchKeyEvent",
            json!({"type": "keyDown", "key": key}),
        );
    }

    fn heading(&mut self) -> Value {
        self.value("document.querySelector('#details h2').textContent")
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
    output("explain btaTBTTa(baBT)^6 -o", &[text(&page)]);
    let url = format!("file://{}", text(&page));
    let mut browser = Browser::start(&program, profile.path());
    browser.open(&url);
    assert_eq!(browser.heading(), "level 4, leaves 1-32");

    check_a_click_and_the_keys(&mut browser);
    check_a_narrow_dark_window(&mut browser);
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

/// There the leaves are folded, and nothing sticks out.
fn check_a_narrow_dark_window(browser: &mut Browser) {
    let phone = json!({"width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": false});
    browser.call("Emulation.setDeviceMetricsOverride", phone);
    let dark = json!({"features": [{"name": "prefers-color-scheme", "value": "dark"}]});
    browser.call("Emulation.setEmulatedMedia", dark);
    browser.press("Home");
    browser.click("[data-level='0'] .folded");
    assert_eq!(browser.heading(), "leaf 2");
    assert_eq!(
        browser.value("document.documentElement.scrollWidth <= innerWidth"),
        true
    );
    assert_eq!(
        browser.value("getComputedStyle(document.body).backgroundColor"),
        "rgb(20, 24, 29)"
    );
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
    assert_eq!(
        Vec::from_iter(requests.iter().map(|event| &event["request"]["url"])),
        [&json!(url)]
    );
}

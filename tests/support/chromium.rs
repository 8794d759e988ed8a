//! A real browser for the tests, driven through WebDriver. `inspection.rs` adds layout and
//! accessibility checks to it, and `gestures.rs` adds keyboard, mouse and touch input.

use std::io::{BufRead, BufReader};
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};

use fantoccini::elements::Element;
use fantoccini::{Client, ClientBuilder, Locator};
use hyper_util::client::legacy::connect::HttpConnector;
use serde_json::{Value, json};
use tempfile::TempDir;

use super::{PASSWORD, eventually};

/// Headless Chromium, driven as a person would drive it: by labels and by the words on buttons.
pub(crate) struct Chromium {
    pub(crate) client: Client,
    /// Whether pages may run JavaScript.
    pub(crate) scripts: bool,
    driver: Child,
    /// The folder for the browser's profile and downloads.
    folder: TempDir,
}

impl Chromium {
    /// Starts a browser with a fresh profile, and with JavaScript on or off.
    pub(crate) async fn start(scripts: bool) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let mut command = Command::new("chromedriver");
        command
            .arg("--port=0")
            .env("TMPDIR", folder.path())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .process_group(0);
        let mut driver = command
            .spawn()
            .expect("chromedriver must be on PATH; scripts/test installs it");
        let mut output = BufReader::new(driver.stdout.take().unwrap())
            .lines()
            .map_while(Result::ok);
        let line = output
            .find(|line| line.contains("started successfully"))
            .unwrap();
        std::thread::spawn(move || output.count());
        let port = line.rsplit(' ').next().unwrap().trim_end_matches('.');

        let flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
            --disable-component-update --disable-sync --disable-dev-shm-usage --no-proxy-server --window-size=1200,900";
        let is_root = Command::new("id").arg("-u").output().unwrap().stdout == b"0\n";
        let mut args: Vec<&str> = flags
            .split_whitespace()
            .chain(is_root.then_some("--no-sandbox"))
            .collect();
        args.push("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
        let prefs = json!({
            "download.default_directory": folder.path(),
            "profile.managed_default_content_settings.javascript": if scripts { 1 } else { 2 },
        });
        let options = [(
            "goog:chromeOptions".to_owned(),
            json!({ "args": args, "prefs": prefs }),
        )];
        let mut builder = ClientBuilder::new(HttpConnector::new());
        builder.capabilities(options.into_iter().collect());
        Self {
            client: builder
                .connect(&format!("http://127.0.0.1:{port}"))
                .await
                .unwrap(),
            scripts,
            driver,
            folder,
        }
    }

    /// Opens a URL.
    pub(crate) async fn go(&self, url: &str) {
        self.client.goto(url).await.unwrap();
    }

    /// Follows a one-time sign-up link and sets [`PASSWORD`]. Only the first administrator chooses
    /// a `login`.
    pub(crate) async fn join(&self, link: &str, login: Option<&str>) {
        self.go(link).await;
        if let Some(login) = login {
            self.fill("#login", login).await;
        }
        self.fill("#password", PASSWORD).await;
        self.fill("#again", PASSWORD).await;
        self.follow("Save and sign in").await;
    }

    /// Fills in and submits the sign-in form, which must be the current page.
    pub(crate) async fn sign_in(&self, login: &str) {
        self.fill("#login", login).await;
        self.fill("#password", PASSWORD).await;
        self.follow("Sign in").await;
    }

    /// Returns the first element that matches a CSS selector. Panics if there is none.
    pub(crate) async fn find(&self, css: &str) -> Element {
        self.client.find(Locator::Css(css)).await.expect(css)
    }

    /// Replaces the contents of a field by typing `text` into it.
    pub(crate) async fn fill(&self, css: &str, text: &str) {
        self.settle().await;
        let field = self.find(css).await;
        field.clear().await.unwrap();
        field.send_keys(text).await.unwrap();
    }

    /// Chooses files in a file input.
    pub(crate) async fn choose_files(&self, css: &str, files: &[PathBuf]) {
        let paths: Vec<&str> = files.iter().map(|file| file.to_str().unwrap()).collect();
        self.find(css)
            .await
            .send_keys(&paths.join("\n"))
            .await
            .unwrap();
    }

    /// Returns the current value of a field.
    pub(crate) async fn value(&self, css: &str) -> String {
        self.find(css).await.prop("value").await.unwrap().unwrap()
    }

    /// Returns the visible text of each matching element that has any. The list may be empty while
    /// the browser is between pages.
    pub(crate) async fn texts(&self, css: &str) -> Vec<String> {
        let mut texts = Vec::new();
        for element in self
            .client
            .find_all(Locator::Css(css))
            .await
            .unwrap_or_default()
        {
            texts.extend(element.text().await.ok().filter(|text| !text.is_empty()));
        }
        texts
    }

    /// Waits until the page's `<main>` element contains `words`.
    pub(crate) async fn wait_for(&self, words: &str) {
        let mut seen = String::new();
        eventually(words, async || {
            self.settle().await;
            let text = self.texts("main").await.concat();
            // The test harness shows this output only if the test fails.
            if text != seen && !text.contains(words) {
                eprintln!("waiting for {words:?} on: {text:.300}");
            }
            seen = text;
            seen.contains(words)
        })
        .await;
    }

    /// Waits until the elements that match a CSS selector have exactly these texts.
    pub(crate) async fn expect(&self, css: &str, texts: &[&str]) {
        eventually(&format!("{texts:?} in {css}"), async || {
            self.texts(css).await == texts
        })
        .await;
    }

    /// Clicks a link or button, and waits for the page that it leads to.
    pub(crate) async fn follow(&self, words: &str) {
        self.settle().await;
        let page = self.find("html").await;
        self.click(words).await;
        eventually(words, async || page.tag_name().await.is_err()).await;
        self.settle().await;
    }

    /// Clicks the link or button with these words, and returns the text of the downloaded `file`.
    pub(crate) async fn download(&self, words: &str, file: &str) -> String {
        self.click(words).await;
        let path = self.folder.path().join(file);
        let content = || std::fs::read_to_string(&path).unwrap_or_default();
        eventually(file, async || !content().is_empty()).await;
        let text = content();
        // The browser would give another name to a later download of the same file.
        std::fs::remove_file(&path).unwrap();
        text
    }

    /// Clicks the first link or button whose text or `aria-label` is `words`.
    pub(crate) async fn click(&self, words: &str) {
        let path = format!(
            "//*[self::a or self::button][normalize-space()=\"{words}\" or @aria-label=\"{words}\"]"
        );
        self.press(Locator::XPath(&path)).await;
    }

    /// Clicks the first element that matches a CSS selector.
    pub(crate) async fn tap(&self, css: &str) {
        self.press(Locator::Css(css)).await;
    }

    /// Scrolls to an element and clicks it. It retries until the click lands, because a new
    /// question ignores clicks for a moment and the page may still be changing.
    async fn press(&self, target: Locator<'_>) {
        self.settle().await;
        eventually(&format!("{target:?}"), async || {
            let Ok(element) = self.client.find(target).await else {
                return false;
            };
            let centre = "arguments[0].scrollIntoView({ block: 'center' })";
            self.client
                .execute(centre, vec![json!(element)])
                .await
                .is_ok()
                && element.click().await.is_ok()
        })
        .await;
    }

    /// Waits until the page will hold still: it has loaded, it is not going to reload itself, and
    /// its islands are live.
    ///
    /// Without scripts, a page reloads every two seconds while it waits for a job. A reload loses
    /// what was typed, interrupts the reading of text, and looks like the result of a click.
    pub(crate) async fn settle(&self) {
        let is_settled = "
            const isHydrated = !document.querySelector('#status')
                || 'hydrated' in document.documentElement.dataset;
            return document.readyState === 'complete'
                && !document.querySelector('meta[http-equiv=refresh]')
                && (isHydrated || !arguments[0]);";
        eventually("the page to settle", async || {
            let reply = self.client.execute(is_settled, vec![json!(self.scripts)]);
            reply.await.is_ok_and(|is_settled| is_settled == true)
        })
        .await;
    }

    /// Runs JavaScript in the page, and returns the value of its `return` statement.
    pub(crate) async fn run(&self, script: &str) -> Value {
        self.client.execute(script, vec![]).await.unwrap()
    }

    /// Sends a command of the Chrome DevTools Protocol.
    pub(crate) async fn devtools(&self, command: &str, params: Value) {
        self.client
            .issue_cmd(DevTools(json!({ "cmd": command, "params": params })))
            .await
            .unwrap();
    }

    /// Sets the viewport's size in CSS pixels. It uses DevTools, because a window cannot be made as
    /// narrow as a phone.
    pub(crate) async fn resize(&self, width: u64, height: u64) {
        let params =
            json!({ "width": width, "height": height, "deviceScaleFactor": 1, "mobile": false });
        self.devtools("Emulation.setDeviceMetricsOverride", params)
            .await;
    }
}

/// ChromeDriver's WebDriver extension for sending a DevTools command.
#[derive(Debug)]
struct DevTools(Value);

impl fantoccini::wd::WebDriverCompatibleCommand for DevTools {
    fn endpoint(
        &self,
        base: &url::Url,
        session: Option<&str>,
    ) -> Result<url::Url, url::ParseError> {
        base.join(&format!("session/{}/goog/cdp/execute", session.unwrap()))
    }

    fn method_and_body(&self, _: &url::Url) -> (reqwest::Method, Option<String>) {
        (reqwest::Method::POST, Some(self.0.to_string()))
    }
}

impl Drop for Chromium {
    /// Ends the driver's process group, which holds the browser too.
    fn drop(&mut self) {
        Command::new("sh")
            .args(["-c", &format!("kill -KILL -{}", self.driver.id())])
            .status()
            .unwrap();
        self.driver.wait().unwrap();
    }
}

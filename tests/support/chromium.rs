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

/// Headless Chromium, driven as a person would: by labels and by the words on buttons.
pub(crate) struct Chromium {
    client: Client,
    driver: Child,
    /// Holds the profile and the downloads.
    folder: TempDir,
}

impl Chromium {
    pub(crate) async fn start(scripts: bool) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let mut command = Command::new("chromedriver");
        command
            .arg("--port=0")
            .env("TMPDIR", folder.path())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .process_group(0);
        let mut driver = command.spawn().expect("chromedriver must be on PATH; scripts/test installs it");
        let mut output = BufReader::new(driver.stdout.take().unwrap()).lines().map_while(Result::ok);
        let line = output.find(|line| line.contains("started successfully")).unwrap();
        std::thread::spawn(move || output.count());
        let port = line.rsplit(' ').next().unwrap().trim_end_matches('.');

        let flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
            --disable-component-update --disable-sync --disable-dev-shm-usage --no-proxy-server --window-size=1200,900";
        let is_root = Command::new("id").arg("-u").output().unwrap().stdout == b"0\n";
        let mut args: Vec<&str> = flags.split_whitespace().chain(is_root.then_some("--no-sandbox")).collect();
        args.push("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
        let prefs = json!({
            "download.default_directory": folder.path(),
            "profile.managed_default_content_settings.javascript": if scripts { 1 } else { 2 },
        });
        let options = [("goog:chromeOptions".to_owned(), json!({ "args": args, "prefs": prefs }))];
        let mut builder = ClientBuilder::new(HttpConnector::new());
        builder.capabilities(options.into_iter().collect());
        Self { client: builder.connect(&format!("http://127.0.0.1:{port}")).await.unwrap(), driver, folder }
    }

    pub(crate) async fn go(&self, url: &str) {
        self.client.goto(url).await.unwrap();
    }

    /// Uses a one-time link. Only the first administrator gives a `login`.
    pub(crate) async fn join(&self, link: &str, login: Option<&str>) {
        self.go(link).await;
        if let Some(login) = login {
            self.fill("#login", login).await;
        }
        self.fill("#password", PASSWORD).await;
        self.fill("#again", PASSWORD).await;
        self.follow("Save and sign in").await;
    }

    pub(crate) async fn find(&self, css: &str) -> Element {
        self.client.find(Locator::Css(css)).await.expect(css)
    }

    pub(crate) async fn fill(&self, css: &str, text: &str) {
        let field = self.find(css).await;
        field.clear().await.unwrap();
        field.send_keys(text).await.unwrap();
    }

    pub(crate) async fn value(&self, css: &str) -> String {
        self.find(css).await.prop("value").await.unwrap().unwrap()
    }

    /// The visible text of each match; none while a page is giving way to the next.
    pub(crate) async fn texts(&self, css: &str) -> Vec<String> {
        let mut texts = Vec::new();
        for element in self.client.find_all(Locator::Css(css)).await.unwrap_or_default() {
            texts.extend(element.text().await.ok().filter(|text| !text.is_empty()));
        }
        texts
    }

    pub(crate) async fn wait_for(&self, words: &str) {
        eventually(words, async || self.texts("main").await.concat().contains(words)).await;
    }

    /// Waits until an island shows the element.
    pub(crate) async fn revealed(&self, css: &str) -> Element {
        let element = self.find(css).await;
        eventually(css, async || element.is_displayed().await.unwrap()).await;
        element
    }

    /// Clicks a link or button, and waits for the page that it leads to.
    pub(crate) async fn follow(&self, words: &str) {
        let page = self.find("html").await;
        self.click(words).await;
        eventually(words, async || page.tag_name().await.is_err()).await;
    }

    pub(crate) async fn download(&self, words: &str, file: &str) -> String {
        self.click(words).await;
        let path = self.folder.path().join(file);
        let content = || std::fs::read_to_string(&path).unwrap_or_default();
        eventually(file, async || !content().is_empty()).await;
        content()
    }

    async fn click(&self, words: &str) {
        let path = format!("//*[self::a or self::button][normalize-space()=\"{words}\"]");
        self.client.find(Locator::XPath(&path)).await.expect(words).click().await.unwrap();
    }

    /// Checks that the page fits a phone and a desktop. With `ALLOT_SCREENSHOTS` set to a folder,
    /// also saves a picture of each there.
    pub(crate) async fn look(&self, name: &str) {
        let measure = async |script: &str| self.client.execute(script, vec![]).await.unwrap();
        for width in [360, 1200] {
            self.resize(width, 900).await;
            let overflow = measure("const page = document.documentElement; return page.scrollWidth - page.clientWidth");
            assert_eq!(overflow.await, 0, "{name} scrolls sideways at {width} px");
            if let Some(folder) = std::env::var_os("ALLOT_SCREENSHOTS").map(PathBuf::from) {
                self.resize(width, measure("return document.body.scrollHeight").await.as_u64().unwrap().min(2000))
                    .await;
                std::fs::write(folder.join(format!("{name}-{width}.png")), self.client.screenshot().await.unwrap())
                    .unwrap();
            }
        }
        self.resize(1200, 900).await;
    }

    /// A window cannot be as narrow as a phone, so the viewport is set through DevTools.
    async fn resize(&self, width: u64, height: u64) {
        let params = json!({ "width": width, "height": height, "deviceScaleFactor": 1, "mobile": false });
        self.client
            .issue_cmd(DevTools(json!({ "cmd": "Emulation.setDeviceMetricsOverride", "params": params })))
            .await
            .unwrap();
    }
}

#[derive(Debug)]
struct DevTools(Value);

impl fantoccini::wd::WebDriverCompatibleCommand for DevTools {
    fn endpoint(&self, base: &url::Url, session: Option<&str>) -> Result<url::Url, url::ParseError> {
        base.join(&format!("session/{}/goog/cdp/execute", session.unwrap()))
    }

    fn method_and_body(&self, _: &url::Url) -> (reqwest::Method, Option<String>) {
        (reqwest::Method::POST, Some(self.0.to_string()))
    }
}

impl Drop for Chromium {
    /// Ends the driver's process group, which holds the browser too.
    fn drop(&mut self) {
        Command::new("sh").args(["-c", &format!("kill -KILL -{}", self.driver.id())]).status().unwrap();
        self.driver.wait().unwrap();
    }
}

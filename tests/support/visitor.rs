//! An HTTP client that uses the site as a browser without scripts would, and the pages it gets.

use reqwest::header::ACCEPT;
use reqwest::{Client, ClientBuilder, RequestBuilder};
use scraper::{ElementRef, Html, Selector};

use super::PASSWORD;

/// A browser without scripts: it keeps cookies, follows redirects and submits forms.
pub(crate) struct Visitor {
    pub(crate) client: Client,
    /// The server's base URL, without a trailing slash.
    pub(crate) site: String,
}

/// An HTTP response, after any redirects.
#[derive(Debug)]
pub(crate) struct Page {
    pub(crate) status: u16,
    /// The path of the final URL, without its query.
    pub(crate) path: String,
    pub(crate) body: String,
}

/// Returns an HTTP client builder with the settings that all tests share.
pub(crate) fn client() -> ClientBuilder {
    #[allow(deprecated)]
    rustls::crypto::ring::default_provider()
        .install_default()
        .ok();
    // Connections are not pooled, because some tests kill the server. The system's certificates are
    // left out, because they are slow to load.
    Client::builder()
        .no_proxy()
        .pool_max_idle_per_host(0)
        .tls_certs_only([])
}

impl Visitor {
    /// Creates a visitor who is not signed in.
    pub(crate) fn new(site: &str) -> Self {
        Self {
            client: client().cookie_store(true).build().unwrap(),
            site: site.to_owned(),
        }
    }

    /// Returns a visitor to another server who shares this one's cookies. That works because
    /// cookies are scoped by host and not by port.
    pub(crate) fn at(&self, site: &str) -> Self {
        Self {
            client: self.client.clone(),
            site: site.to_owned(),
        }
    }

    /// Follows a one-time sign-up link, sets [`PASSWORD`], and returns the signed-in visitor.
    /// `fields` holds any other fields that the form needs.
    pub(crate) async fn join(site: &str, link: &str, fields: &[(&str, &str)]) -> Self {
        let visitor = Self::new(site);
        let form = visitor.get(&link[link.find("/welcome/").unwrap()..]).await;
        let fields = [fields, &[("password", PASSWORD), ("again", PASSWORD)]].concat();
        visitor
            .submit(&form, "Save and sign in", &fields)
            .await
            .ok();
        visitor
    }

    /// Submits the sign-in form, and returns the page that follows.
    pub(crate) async fn sign_in(&self, login: &str, password: &str) -> Page {
        self.press(
            "/login",
            "Sign in",
            &[("login", login), ("password", password)],
        )
        .await
    }

    /// Fetches a path or a full URL.
    pub(crate) async fn get(&self, path: &str) -> Page {
        self.send(self.client.get(self.address(path))).await
    }

    /// Posts form fields straight to a path, without loading a form first.
    pub(crate) async fn post(&self, path: &str, fields: &[(&str, &str)]) -> Page {
        self.send(self.client.post(self.address(path)).form(fields))
            .await
    }

    /// Turns a path into a URL on this site. A full URL is returned unchanged.
    pub(crate) fn address(&self, path: &str) -> String {
        if path.starts_with("http") {
            path.to_owned()
        } else {
            format!("{}{path}", self.site)
        }
    }

    /// Sends a request that accepts HTML, and reads the whole response.
    pub(crate) async fn send(&self, request: RequestBuilder) -> Page {
        let response = request.header(ACCEPT, "text/html").send().await.unwrap();
        let status = response.status().as_u16();
        let path = response.url().path().to_owned();
        Page {
            status,
            path,
            body: response.text().await.unwrap(),
        }
    }

    /// Loads the page at `path` and submits one of its forms, as [`Self::submit`] describes.
    pub(crate) async fn press(&self, path: &str, button: &str, fields: &[(&str, &str)]) -> Page {
        self.submit(&self.get(path).await, button, fields).await
    }

    /// Submits the first form on `page` that has a button whose text, `aria-label` or value is
    /// `button`. `fields` replace or add to the values that the form's inputs already hold.
    pub(crate) async fn submit(&self, page: &Page, button: &str, fields: &[(&str, &str)]) -> Page {
        let html = Html::parse_document(&page.body);
        let is_wanted_button = |candidate: &ElementRef| {
            text_of(*candidate) == button
                || [candidate.attr("aria-label"), candidate.attr("value")].contains(&Some(button))
        };
        let found = html.select(&selector("form")).find_map(|form| {
            Some((
                form,
                form.select(&selector("button")).find(is_wanted_button)?,
            ))
        });
        let (form, button) =
            found.unwrap_or_else(|| panic!("no button {button:?} in {:?}", page.text()));
        let inputs = selector("input:not([type=radio]):not([type=checkbox]), input[checked]");
        let named = form.select(&inputs).chain([button]);
        let mut data: Vec<(&str, &str)> = named
            .filter_map(|input| Some((input.attr("name")?, input.attr("value").unwrap_or(""))))
            .collect();
        data.retain(|(name, _)| fields.iter().all(|(field, _)| field != name));
        data.extend(fields);
        let action = button.attr("formaction").or(form.attr("action")).unwrap();
        if form.attr("method") == Some("get") {
            let query = url::form_urlencoded::Serializer::new(String::new())
                .extend_pairs(data)
                .finish();
            return self.get(&format!("{action}?{query}")).await;
        }
        self.post(action, &data).await
    }
}

impl Page {
    /// Asserts that the status is 200, and returns the page.
    #[track_caller]
    pub(crate) fn ok(self) -> Self {
        assert_eq!(self.status, 200, "{}: {}", self.path, self.text());
        self
    }

    /// Asserts that the page has this status and that its text contains `words`.
    #[track_caller]
    pub(crate) fn shows(&self, status: u16, words: &str) {
        let text = self.text();
        assert!(
            self.status == status && text.contains(words),
            "{} {}: {text:?} lacks {words:?}",
            self.status,
            self.path
        );
    }

    /// Returns the text of the `<main>` element, or the whole body if there is none.
    pub(crate) fn text(&self) -> String {
        self.texts("main")
            .pop()
            .unwrap_or_else(|| self.body.clone())
    }

    /// Returns the text of each element that matches a CSS selector.
    pub(crate) fn texts(&self, css: &str) -> Vec<String> {
        Html::parse_document(&self.body)
            .select(&selector(css))
            .map(text_of)
            .collect()
    }

    /// Returns the attribute `name` of each matching element, or an empty string where it is unset.
    pub(crate) fn attributes(&self, css: &str, name: &str) -> Vec<String> {
        let html = Html::parse_document(&self.body);
        html.select(&selector(css))
            .map(|element| element.attr(name).unwrap_or("").to_owned())
            .collect()
    }

    /// Returns the name of the field that answers an upload preview's question, column or course
    /// whose label contains `words`.
    #[track_caller]
    pub(crate) fn answer_field(&self, words: &str) -> String {
        self.labelled_field(
            ".question legend, .meanings label, .capacities label, th label",
            words,
        )
    }

    /// Returns the name of the menu over the preview's column whose header holds `words`.
    pub(crate) fn column_menu(&self, words: &str) -> String {
        self.labelled_field("th label", words)
    }

    fn labelled_field(&self, labels: &str, words: &str) -> String {
        let html = Html::parse_document(&self.body);
        let labels = selector(labels);
        let label = html
            .select(&labels)
            .find(|label| text_of(*label).contains(words));
        let label = label.unwrap_or_else(|| panic!("no label {words:?} in {:?}", self.text()));
        let name = label.attr("for").or_else(|| {
            let question = ElementRef::wrap(label.parent()?)?;
            question
                .select(&selector("[name^=means]"))
                .next()?
                .attr("name")
        });
        name.unwrap().to_owned()
    }

    /// Returns the labels of the sections in the page's timetables.
    pub(crate) fn schedule(&self) -> Vec<String> {
        self.texts(".legend strong")
    }
}

fn selector(css: &str) -> Selector {
    Selector::parse(css).unwrap()
}

/// Returns an element's text, with each run of whitespace collapsed to one space.
fn text_of(element: ElementRef) -> String {
    element
        .text()
        .flat_map(str::split_whitespace)
        .collect::<Vec<_>>()
        .join(" ")
}

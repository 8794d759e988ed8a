//! The registrar's side of a test: a server, a signed-in administrator and a round to manage.

use std::collections::BTreeMap;

use reqwest::multipart::{Form, Part};

use super::{Folder, Page, Server, Visitor, eventually, rows};

/// A fresh server, its administrator, and the round that they are working on.
pub(crate) struct Office {
    pub(crate) server: Server,
    pub(crate) admin: Visitor,
    /// The path of the round's page for students, such as `/rounds/1`.
    pub(crate) round: String,
}

impl Office {
    /// Starts a server and creates an empty draft round, as [`Self::create_round`] describes.
    pub(crate) async fn with_draft(rule: &str, questions: u32) -> Self {
        Self::on(Server::start("serve"), rule, questions).await
    }

    /// Creates the administrator `registrar` and an empty draft round on a newly started server.
    pub(crate) async fn on(mut server: Server, rule: &str, questions: u32) -> Self {
        let link = server.setup_link();
        let admin = Visitor::join(&server.url, &link, &[("login", "registrar")]).await;
        let mut office = Self {
            server,
            admin,
            round: String::new(),
        };
        office.create_round(rule, questions).await;
        office
    }

    /// Starts a server with a round that holds the folder's files and is open to students.
    pub(crate) async fn with_open_round(rule: &str, questions: u32, folder: &Folder) -> Self {
        Self::with_draft(rule, questions).await.opened(folder).await
    }

    /// Uploads the folder's files into the draft round, and opens the round.
    pub(crate) async fn opened(self, folder: &Folder) -> Self {
        self.upload_folder(folder).await.ok();
        self.press("Open the round").await.ok();
        self
    }

    /// Adds a member of staff with this role, and returns them signed in.
    pub(crate) async fn colleague(&self, login: &str, role: &str) -> Visitor {
        let fields = [
            ("login", login),
            ("email", &format!("{login}@example.edu")),
            ("role", role),
        ];
        let link = self
            .admin
            .press("/admin/people", "Add and make a link", &fields)
            .await
            .ok()
            .texts("#link")
            .remove(0);
        Visitor::join(&self.server.url, &link, &[]).await
    }

    /// Returns the actions in the round's audit log, newest first.
    pub(crate) async fn actions(&self) -> Vec<String> {
        self.page("/log").await.texts("td:nth-child(3)")
    }

    /// Creates a draft round with `questions` questions per student, and makes it the current
    /// round. `rule` is the allocation rule, optionally with a question type: `welfare by
    /// comparisons`.
    pub(crate) async fn create_round(&mut self, rule: &str, questions: u32) {
        let (rule, question_type) = rule.split_once(" by ").unwrap_or((rule, "values"));
        let fields = [
            ("name", "Test term"),
            ("rule", rule),
            ("asks", question_type),
            ("questions", &questions.to_string()),
        ];
        self.round = self
            .admin
            .press("/admin", "Create round", &fields)
            .await
            .ok()
            .path
            .replace("/admin", "");
    }

    /// Returns the path of one of the round's student pages, given a suffix such as `/ratings`.
    pub(crate) fn path(&self, page: &str) -> String {
        format!("{}{page}", self.round)
    }

    /// Fetches one of the round's staff pages as the administrator. `""` is the main page.
    pub(crate) async fn page(&self, page: &str) -> Page {
        self.admin.get(&format!("/admin{}", self.path(page))).await
    }

    /// Presses a button on the round's main staff page.
    pub(crate) async fn press(&self, button: &str) -> Page {
        self.admin.submit(&self.page("").await, button, &[]).await
    }

    /// Stores files in the round without a preview. Each is a pair of its kind and its CSV text.
    pub(crate) async fn upload(&self, files: &[(&str, &str)]) -> Page {
        self.send_files("/upload", files).await
    }

    /// Uploads files as the web form does, and returns the preview. It does not confirm the import.
    pub(crate) async fn preview(&self, files: &[(&str, &str)]) -> Page {
        self.send_files("/import", files).await
    }

    async fn send_files(&self, route: &str, files: &[(&str, &str)]) -> Page {
        let form = files.iter().fold(Form::new(), |form, &(kind, text)| {
            form.part(
                kind.to_owned(),
                Part::text(text.to_owned()).file_name(format!("my {kind}.csv")),
            )
        });
        self.send_form(route, form).await
    }

    /// Drops files on the round's page, and returns the preview. Each is a pair of its name and its
    /// text.
    pub(crate) async fn drop_files(&self, files: &[(&str, &str)]) -> Page {
        let form = files.iter().fold(Form::new(), |form, &(name, text)| {
            form.part(
                "files",
                Part::text(text.to_owned()).file_name(name.to_owned()),
            )
        });
        self.send_form("/import", form).await
    }

    /// Pastes cells on the round's page, and returns the preview.
    pub(crate) async fn paste(&self, cells: &str) -> Page {
        self.send_form("/import", Form::new().text("pasted", cells.to_owned()))
            .await
    }

    /// Sends a preview's form with these fields changed, and returns the next preview.
    pub(crate) async fn answer(&self, preview: &Page, fields: &[(&str, &str)]) -> Page {
        self.admin
            .submit(preview, "Read them this way", fields)
            .await
    }

    /// Stores the files of a preview.
    pub(crate) async fn store(&self, preview: &Page) -> Page {
        self.admin.submit(preview, "Store the files", &[]).await
    }

    async fn send_form(&self, route: &str, form: Form) -> Page {
        let address = format!("{}/admin{}", self.server.url, self.path(route));
        self.admin
            .send(self.admin.client.post(address).multipart(form))
            .await
    }

    /// Stores the folder's input files in the round without a preview.
    pub(crate) async fn upload_folder(&self, folder: &Folder) -> Page {
        let files = [
            "courses",
            "students",
            "eligibility",
            "placements",
            "ratings",
            "bids",
        ]
        .map(|kind| (kind, folder.read(kind)));
        let present = files.iter().filter(|(_, text)| !text.is_empty());
        self.upload(
            &present
                .map(|(kind, text)| (*kind, text.as_str()))
                .collect::<Vec<_>>(),
        )
        .await
    }

    /// Downloads the one-time sign-up links, keyed by student ID.
    pub(crate) async fn links(&self) -> BTreeMap<String, String> {
        let file = self.press("Download sign-up links").await.ok().body;
        rows(&file)
            .into_iter()
            .map(|row| (row["student"].clone(), row["link"].clone()))
            .collect()
    }

    /// Signs up the student with this ID, and returns them signed in.
    pub(crate) async fn student(&self, id: &str) -> Visitor {
        Visitor::join(&self.server.url, &self.links().await[id], &[]).await
    }

    /// Waits until the round's main staff page contains `words`. Panics if a job has failed.
    pub(crate) async fn wait_for(&self, words: &str) {
        eventually(words, async || {
            let text = self.page("").await.ok().text();
            assert!(!text.contains("failed"), "{text}");
            text.contains(words)
        })
        .await;
    }

    /// Exports the round as a ZIP file, runs the `allot allocate` command that its README gives,
    /// and returns the CSV that the command prints.
    pub(crate) async fn reproduce_from_export(&self) -> String {
        let address = format!("{}/admin{}", self.server.url, self.path("/round.zip"));
        let bytes = self
            .admin
            .client
            .post(address)
            .send()
            .await
            .unwrap()
            .bytes()
            .await
            .unwrap();
        let folder = Folder::with(&[]);
        zip::ZipArchive::new(std::io::Cursor::new(bytes))
            .unwrap()
            .extract(folder.file(""))
            .unwrap();
        let readme = std::fs::read_to_string(folder.file("README.txt")).unwrap();
        let flags = readme
            .lines()
            .find_map(|line| line.trim().strip_prefix("allot allocate . "))
            .unwrap();
        folder.run(&format!("allocate {flags}"))
    }

    /// Closes and allocates the round, and returns the `course` column of the result.
    pub(crate) async fn allocated_courses(&self) -> Vec<String> {
        rows(&self.allocate().await)
            .iter()
            .map(|row| row["course"].clone())
            .collect()
    }

    /// Allocates the draft without opening it, and returns each seat as its student and its course.
    pub(crate) async fn seats_of_draft(&self) -> Vec<String> {
        let seats = rows(&self.run("Allocate now").await).into_iter();
        seats
            .map(|row| format!("{} {}", row["student"], row["course"]))
            .collect()
    }

    /// Closes the round and allocates it. Returns the exported CSV.
    pub(crate) async fn allocate(&self) -> String {
        self.press("Close the round").await.ok();
        self.run("Run the allocation").await
    }

    /// Starts an allocation by pressing `button`, waits for it, and returns the exported CSV.
    pub(crate) async fn run(&self, button: &str) -> String {
        self.press(button).await.ok();
        self.wait_for("Download the CSV").await;
        self.page("/assignments.csv").await.ok().body
    }
}

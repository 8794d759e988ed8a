//! The status and the words for each reason that the registrar has to refuse a request.

use allot_registrar::{MAX_QUESTIONS, MIN_PASSWORD_LENGTH, Refusal};

use crate::error::AppError;

impl From<Refusal> for AppError {
    fn from(refusal: Refusal) -> Self {
        explain(refusal)
    }
}

/// Each message says what went wrong and what to do next.
fn explain(refusal: Refusal) -> AppError {
    match refusal {
        // Signing in, accounts and permissions.
        Refusal::NotSignedIn => AppError::new(401, "Sign in to go on."),
        Refusal::WrongPassword => AppError::new(
            401,
            "That name and password do not match. If you have no password yet, use your sign-up \
             link.",
        ),
        Refusal::Throttled => AppError::new(
            429,
            "There have been too many attempts. Wait 15 minutes, and try again.",
        ),
        Refusal::Busy => AppError::new(
            503,
            "Very many people are signing in just now. Try again in a minute.",
        ),
        Refusal::DeadLink => AppError::new(
            410,
            "This link has been used or has expired. Sign in if you have set a password, or ask \
             for a new link.",
        ),
        Refusal::WeakPassword => AppError::new(
            422,
            format!("Choose a password of at least {MIN_PASSWORD_LENGTH} characters."),
        ),
        Refusal::NotTheCurrentPassword => AppError::new(
            422,
            "That is not your current password, so nothing was changed.",
        ),
        Refusal::NotOnRoster => AppError::new(
            403,
            "Your campus account matches no one on the roster, or more than one. Ask your \
             registrar to check your id and email address.",
        ),
        Refusal::Forbidden => AppError::new(403, "This is for administrators only."),
        Refusal::ReadOnly => AppError::new(
            403,
            "Your role is read-only. Ask an administrator to do this.",
        ),
        Refusal::NotFound => {
            AppError::new(404, "There is no such page, or it is not yours to see.")
        }
        Refusal::BadLogin => AppError::new(422, "Choose a sign-in name of up to 200 characters."),
        Refusal::LoginTaken => AppError::new(
            422,
            "A student or a colleague has that sign-in name already. Choose another.",
        ),
        Refusal::BadEmail => AppError::new(
            422,
            "Give an email address that no other account has, like name@example.edu, or none.",
        ),
        Refusal::BadLabel => {
            AppError::new(422, "Say what the token is for, in up to 80 characters.")
        }
        Refusal::OwnRole => AppError::new(
            409,
            "You cannot remove or demote yourself. Ask another administrator.",
        ),

        // Setting up and running a round.
        Refusal::BadRound => AppError::new(
            422,
            format!(
                "Give the round a name of up to 120 characters and 1 to {MAX_QUESTIONS} \
                 questions."
            ),
        ),
        Refusal::WrongPhase => AppError::new(
            409,
            "The round is not at that stage. Go back and reload to see where it stands.",
        ),
        Refusal::NoFaculty => AppError::new(
            409,
            "Upload the courses and the students before you open the round.",
        ),
        Refusal::NoAnswers => AppError::new(
            409,
            "Upload the students' choices before you allocate the draft, or open the round.",
        ),
        Refusal::TooManyFiles => AppError::new(
            422,
            "That is more files than a preview can hold. Upload fewer, or remove some from the \
             preview first.",
        ),
        Refusal::JobUnderWay => AppError::new(
            409,
            "The round is busy with a calculation. Wait for it to finish.",
        ),
        Refusal::UnknownStudent => AppError::new(422, "No student here has that id."),
        Refusal::NameTaken => AppError::new(
            422,
            "The round has one of that name already. Edit that one, or choose another name.",
        ),
        Refusal::TooManyTrials => AppError::new(
            422,
            "The round has as many trials as it can keep. Delete one.",
        ),
        Refusal::NoMail => AppError::new(
            409,
            "This site sends no mail. An administrator can download links instead.",
        ),
        Refusal::AddDropOpen => AppError::new(
            409,
            "The student is in a round whose add/drop is open. Close that first.",
        ),

        // A round's dates.
        Refusal::BadZone => AppError::new(
            422,
            "Choose a time zone from the list, such as Europe/Zurich. A deadline needs one.",
        ),
        Refusal::BadDeadline => AppError::new(
            422,
            "Give the opening and the deadline as a date and a time, outside the hour in which \
             the clocks change.",
        ),
        Refusal::PastDeadline => {
            AppError::new(422, "The deadline has passed. Set a later one, or none.")
        }
        Refusal::BadOpening => AppError::new(422, "The round must open before its deadline."),
        Refusal::BadClassDays => AppError::new(
            422,
            "Give both the first and the last day of classes, in that order and at most a year \
             apart.",
        ),
        Refusal::BadWaveLength => AppError::new(
            422,
            "Give a wave's length in hours, such as 24 or 0.5, or leave it blank for no limit.",
        ),

        // Students' answers.
        Refusal::NotOpen => AppError::new(
            409,
            "This round has closed, so answers can no longer be given or changed.",
        ),
        Refusal::Outdated => AppError::new(
            409,
            "The round's courses or students have changed since that page was made, so nothing \
             was saved. Reload it and try again.",
        ),
        Refusal::QuestionWithdrawn => AppError::new(
            409,
            "That question has been replaced by a newer one. Go back and reload to see it.",
        ),
        Refusal::BadRating => AppError::new(
            422,
            "A rating is a number from 0 to 100. Nothing was saved.",
        ),
        Refusal::BadScore => {
            AppError::new(422, "A score is a number from 0 to 100. Nothing was saved.")
        }
        Refusal::BadBid => AppError::new(
            422,
            "A bid is an amount such as 125 or 125.50. Nothing was saved.",
        ),
        Refusal::BadRank => AppError::new(
            422,
            "A place is a whole number from 1, for a schedule that you have scored.",
        ),
        Refusal::BadSchedule => AppError::new(
            422,
            "You cannot take that schedule. Go back and choose other sections.",
        ),
        Refusal::TooManySchedules => AppError::new(
            422,
            "You have added as many schedules as you can. You can still change their values.",
        ),
        Refusal::BadLoad => AppError::new(422, "A load is a whole number of courses, from 1."),
        Refusal::BadTime => AppError::new(
            422,
            "Choose at least one day, and an end that is after the start.",
        ),
        Refusal::BadPair => AppError::new(
            422,
            "Choose two different sections that you could take together.",
        ),
        Refusal::TooManyAnswers => AppError::new(
            422,
            "You have given as many answers of this kind as you can. Change or remove one.",
        ),

        // Add/drop.
        Refusal::AddDropClosed => AppError::new(
            409,
            "Add/drop is not open in this round, so nothing was changed.",
        ),
        Refusal::TooManyWaits => AppError::new(
            422,
            "You are on as many waitlists as you can be. Leave one first.",
        ),

        _ => AppError::new(422, "That cannot be done."),
    }
}

//! Codes and messages, and the guard that every function runs in.

use std::cell::Cell;
use std::ffi::c_char;
use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

use rootcage::{Cause, Error, ReadError, Stopped};

/// How a call ended. After any but the first, `rootcage_last_error` has a message.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Done, and proved.
    Ok = 0,
    /// A limit of time or precision was reached, or the call was cancelled. The output has what
    /// was proved.
    Incomplete = 1,
    /// An argument is a null pointer.
    NullPointer = 2,
    /// An argument has a bad value.
    BadInput = 3,
    /// The input or the question is larger than the library takes.
    TooLarge = 4,
    /// A bug in the library. The process and the other handles are unharmed.
    Internal = 5,
}

pub struct Failure {
    pub status: Status,
    message: String,
}

impl Failure {
    pub fn new(status: Status, message: impl Display) -> Failure {
        Failure { status, message: message.to_string() }
    }

    pub fn bad_input(message: impl Display) -> Failure {
        Failure::new(Status::BadInput, message)
    }

    /// Says which part of the input the failure is about.
    pub fn within(self, place: impl Display) -> Failure {
        Failure::new(self.status, format!("{place}: {}", self.message))
    }
}

pub fn status_of(error: &Error) -> Status {
    match error {
        Error::Stopped(_) => Status::Incomplete,
        Error::Limit(_) | Error::Read(ReadError { cause: Cause::Limit(_), .. }) => Status::TooLarge,
        _ => Status::BadInput,
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure::new(status_of(&error), error)
    }
}

/// Fails if an answer, which is handed over all the same, was stopped.
pub fn completed(stopped: Option<Stopped>) -> Result<(), Failure> {
    stopped.map_or(Ok(()), |stop| Err(Error::Stopped(stop).into()))
}

const MESSAGE_BYTES: usize = 512;

thread_local! {
    /// Not on the heap, so that it needs no destructor and is there while a thread ends.
    static MESSAGE: Cell<[u8; MESSAGE_BYTES]> = const { Cell::new([0; MESSAGE_BYTES]) };
}

/// Runs the body of an exported function. No panic gets past it.
pub fn guard(body: impl FnOnce() -> Result<(), Failure>) -> Status {
    let Failure { status, message } = match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(())) => return Status::Ok,
        Ok(Err(failure)) => failure,
        Err(panic) => {
            let literal = panic.downcast_ref::<&str>().copied();
            let text = literal.or(panic.downcast_ref::<String>().map(String::as_str));
            Failure::new(Status::Internal, text.unwrap_or_default()).within("a bug in rootcage")
        }
    };
    let (mut bytes, length) = ([0; MESSAGE_BYTES], message.floor_char_boundary(MESSAGE_BYTES - 1));
    bytes[..length].copy_from_slice(&message.as_bytes()[..length]);
    MESSAGE.set(bytes);
    status
}

/// The message of the last call on this thread that did not end in `ROOTCAGE_STATUS_OK`, in UTF-8.
/// It is empty before the first such call, and the next one overwrites it.
#[unsafe(no_mangle)]
pub extern "C" fn rootcage_last_error() -> *const c_char {
    MESSAGE.with(|message| message.as_ptr().cast())
}

/// The version of the library, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn rootcage_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn message() -> String {
        let bytes = MESSAGE.get();
        std::ffi::CStr::from_bytes_until_nul(&bytes).unwrap().to_str().unwrap().into()
    }

    #[test]
    fn a_panic_becomes_a_code_and_a_message() {
        assert_eq!(guard(|| panic!("on purpose")), Status::Internal);
        assert_eq!(message(), "a bug in rootcage: on purpose");
    }

    #[test]
    fn a_long_message_is_cut_between_characters() {
        assert_eq!(guard(|| Err(Failure::bad_input("λ".repeat(1000)))), Status::BadInput);
        assert_eq!(message(), "λ".repeat(255));
    }
}

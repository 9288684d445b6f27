//! A file that the user has named as writable.
//!
//! Changes are gathered and written together. Until the first of them is written an existing file
//! is untouched and a new one is provisional, so a run that is refused leaves nothing behind.

use std::fs::{self, File, OpenOptions, TryLockError};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use crate::End;

#[derive(Debug)]
enum Change {
    Append(Vec<u8>),
    /// Everything from this offset on is cut off.
    Cut(u64),
    Overwrite(u64, Vec<u8>),
}

#[derive(Debug)]
pub(crate) struct HostFile {
    path: PathBuf,
    file: File,
    /// It is a pipe or a device, which can only be appended to.
    stream: bool,
    /// It was made for this run, and is removed again if the run never starts.
    provisional: bool,
    /// Its length once the changes are made.
    length: u64,
    changes: Vec<Change>,
}

impl HostFile {
    /// Opens a file that exists, to change it.
    pub(crate) fn open(path: &Path) -> Result<Self, End> {
        let file = OpenOptions::new().write(true).open(path);
        Self::claim(path, file.map_err(|error| End::cannot("write", path, &error))?, false)
    }

    /// Opens a file to fill it from the start. One that exists is refused unless `replace` is set.
    pub(crate) fn create(path: &Path, replace: bool) -> Result<Self, End> {
        match File::create_new(path) {
            Ok(file) => Self::claim(path, file, true),
            Err(error)
                if error.kind() == io::ErrorKind::AlreadyExists && (replace || !path.is_file()) =>
            {
                let mut existing = Self::open(path)?;
                existing.cut(0);
                Ok(existing)
            }
            Err(error) => Err(End::cannot("create", path, &error)),
        }
    }

    fn claim(path: &Path, file: File, provisional: bool) -> Result<Self, End> {
        let metadata = file.metadata().map_err(|error| End::cannot("write", path, &error))?;
        // A file system without locks is no reason to refuse the file.
        if metadata.is_file() && matches!(file.try_lock(), Err(TryLockError::WouldBlock)) {
            return Err(End::bad_file(
                path,
                "another unit or program is writing it",
                "give each its own file",
            ));
        }
        Ok(Self {
            path: path.to_owned(),
            file,
            stream: !metadata.is_file(),
            provisional,
            length: metadata.len(),
            changes: Vec::new(),
        })
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    pub(crate) fn append(&mut self, bytes: &[u8]) {
        self.length += bytes.len() as u64;
        match self.changes.last_mut() {
            Some(Change::Append(earlier)) => earlier.extend(bytes),
            _ => self.changes.push(Change::Append(bytes.to_vec())),
        }
    }

    pub(crate) fn cut(&mut self, length: u64) {
        if length != self.length {
            self.length = length;
            self.changes.push(Change::Cut(length));
        }
    }

    pub(crate) fn overwrite(&mut self, offset: u64, bytes: Vec<u8>) {
        self.length = self.length.max(offset + bytes.len() as u64);
        self.changes.push(Change::Overwrite(offset, bytes));
    }

    pub(crate) fn flush(&mut self) -> Result<(), End> {
        self.provisional = false;
        let written =
            std::mem::take(&mut self.changes).into_iter().try_for_each(|change| self.make(change));
        written.map_err(|error| End::cannot("write", &self.path, &error))
    }

    fn make(&mut self, change: Change) -> io::Result<()> {
        let (place, bytes) = match change {
            Change::Cut(_) if self.stream => return Ok(()),
            Change::Cut(length) => return self.file.set_len(length),
            Change::Append(bytes) => (SeekFrom::End(0), bytes),
            Change::Overwrite(offset, bytes) => (SeekFrom::Start(offset), bytes),
        };
        if !self.stream {
            self.file.seek(place)?;
        }
        self.file.write_all(&bytes)
    }
}

impl Drop for HostFile {
    fn drop(&mut self) {
        if self.provisional {
            // It is empty, so nothing is lost if it cannot be removed.
            let _ = fs::remove_file(&self.path);
        }
    }
}

/// Refuses to write a file that is also one of a run's inputs.
pub(crate) fn check_not_input(output: &Path, inputs: &[PathBuf]) -> Result<(), End> {
    let identity = |path: &Path| fs::canonicalize(path).ok().filter(|path| path.is_file());
    match identity(output) {
        Some(file) if inputs.iter().any(|input| identity(input).as_ref() == Some(&file)) => {
            Err(End::bad_file(
                output,
                "it is also an input, which would be lost",
                "choose another name",
            ))
        }
        _ => Ok(()),
    }
}

/// Writes whole files, replacing any of those names but none of `inputs`.
/// If one cannot be opened, none is touched.
pub fn replace_files(files: &[(&Path, &[u8])], inputs: &[PathBuf]) -> Result<(), End> {
    let open = |&(path, bytes): &(&Path, &[u8])| {
        check_not_input(path, inputs)?;
        let mut file = HostFile::create(path, true)?;
        file.append(bytes);
        Ok(file)
    };
    files
        .iter()
        .map(open)
        .collect::<Result<Vec<_>, End>>()?
        .iter_mut()
        .try_for_each(HostFile::flush)
}

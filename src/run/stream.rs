//! Long lists that are worked out as they are read. One that is stopped ends with
//! [`Error::Stopped`].

use std::iter::once_with;
use std::panic::resume_unwind;
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};

use itertools::Itertools;

use super::stop::Stop;
use super::threads::{affordable, lock, refused};
use crate::error::Error;

/// How far the workers may get ahead of the reader: in streams for each thread, and within a stream.
const WAITING_STREAMS: usize = 8;
const WAITING_ITEMS: usize = 512;

pub(crate) type Stream<T> = Box<dyn Iterator<Item = Result<T, Error>> + Send>;

/// What `next` gives, up to its first `None` or error. It is dropped then, with all that it holds.
pub(crate) fn stream<T>(
    next: impl FnMut() -> Result<Option<T>, Error> + Send + 'static,
) -> Stream<T> {
    let mut source = Some(next);
    Box::new(std::iter::from_fn(move || {
        let item = source.as_mut()?().transpose();
        if !matches!(item, Some(Ok(_))) {
            source = None;
        }
        item
    }))
}

/// A stream that is not set up until it is read.
pub(crate) fn lazily<T: 'static>(
    start: impl FnOnce() -> Result<Stream<T>, Error> + Send + 'static,
) -> Stream<T> {
    let mut items = once_with(start).flatten_ok();
    stream(move || items.next().transpose()?.transpose())
}

/// One stream after another, whatever the number of threads. With more than one, workers read
/// ahead, and the streams must end at `stop`, which is raised when the result is dropped.
pub(crate) fn in_order<T: Send + 'static>(
    streams: impl Iterator<Item = Stream<T>> + Send + 'static,
    threads: usize,
    stop: &Stop,
) -> Result<Stream<T>, Error> {
    let threads = affordable(threads);
    if threads == 1 {
        return Ok(Box::new(streams.flatten()));
    }
    // Each stream has a channel of its own. Handing it out and announcing that are one step.
    let (announce, channels) = mpsc::sync_channel::<Receiver<_>>(WAITING_STREAMS * threads);
    let tasks = Arc::new(Mutex::new(streams.map_while(move |stream| {
        let (sender, receiver) = mpsc::sync_channel(WAITING_ITEMS);
        announce.send(receiver).ok().map(|()| (stream, sender))
    })));
    let mut workers = Workers {
        items: Some(Box::new(channels.into_iter().flatten())),
        threads: Vec::new(),
        stop: stop.clone(),
    };
    for _ in 0..threads {
        let tasks = Arc::clone(&tasks);
        let worker = thread::Builder::new().spawn(move || {
            while let Some((mut stream, sender)) = { lock(&tasks).next() } {
                // The reader may have left.
                stream.try_for_each(|item| sender.send(item)).ok();
            }
        });
        workers.threads.push(worker.map_err(refused)?);
    }
    Ok(stream(move || workers.next()))
}

struct Workers<T> {
    items: Option<Stream<T>>,
    threads: Vec<JoinHandle<()>>,
    stop: Stop,
}

impl<T> Workers<T> {
    fn next(&mut self) -> Result<Option<T>, Error> {
        let item = self.items.as_mut().and_then(Iterator::next);
        // A list whose worker has panicked must not pass for one that is complete.
        while item.is_none()
            && let Some(thread) = self.threads.pop()
        {
            thread.join().unwrap_or_else(|panic| resume_unwind(panic));
        }
        item.transpose()
    }
}

impl<T> Drop for Workers<T> {
    fn drop(&mut self) {
        self.stop.cancel();
        // That frees them from any wait for the reader.
        self.items = None;
        for thread in self.threads.drain(..) {
            thread.join().ok();
        }
    }
}

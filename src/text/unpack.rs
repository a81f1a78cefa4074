//! Recognises compression by content, never by file name.

use std::io::{self, BufRead, BufReader, Read};

use ruzstd::decoding::{FrameDecoder, StreamingDecoder};

use super::{Stream, peek};

const MAX_LAYERS: usize = 4;
/// Four times the dictionary of `xz -9`.
const XZ_MEMORY_KIB: u32 = 256 << 10;

pub(super) fn unpack(mut stream: Stream<'_>) -> io::Result<Stream<'_>> {
    for _ in 0..=MAX_LAYERS {
        let (head, whole) = peek(stream, 262)?;
        let packed = BufReader::new(whole);
        let (format, unpacked): (_, Stream) = match head.as_slice() {
            [0x1f, 0x8b, ..] => ("gzip", Box::new(flate2::bufread::MultiGzDecoder::new(packed))),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => ("bzip2", Box::new(bzip2::bufread::MultiBzDecoder::new(packed))),
            [0xfd, b'7', b'z', b'X', b'Z', ..] => {
                ("xz", Box::new(lzma_rust2::XzReader::new_mem_limit(packed, true, XZ_MEMORY_KIB)))
            }
            [0x28, 0xb5, 0x2f, 0xfd, ..] => ("zstd", Box::new(Zstd { between: Some(packed), frame: None })),
            [b'P', b'K', 3, 4, ..] => {
                return Err(io::Error::other("this is a zip archive or a workbook; unpack it, or save it as text"));
            }
            _ if head.get(257..) == Some(b"ustar") && head.contains(&0) => {
                return Err(io::Error::other("this is a tar archive; unpack it first"));
            }
            _ => return Ok(Box::new(packed)),
        };
        stream = Box::new(Labelled { format, unpacked });
    }
    Err(io::Error::other(format!("the input is compressed more than {MAX_LAYERS} times over")))
}

/// Says which layer a failure came from.
struct Labelled<'a> {
    format: &'static str,
    unpacked: Stream<'a>,
}

impl Read for Labelled<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.unpacked.read(buffer).map_err(|cause| {
            let format = self.format;
            io::Error::other(format!("the {format} data is cut off or damaged ({cause}); fetch or pack it again"))
        })
    }
}

/// Reads frame after frame, as `ruzstd` stops at the end of the first.
struct Zstd<R: BufRead> {
    between: Option<R>,
    frame: Option<StreamingDecoder<R, FrameDecoder>>,
}

impl<R: BufRead> Read for Zstd<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            if let Some(mut packed) = self.between.take()
                && !packed.fill_buf()?.is_empty()
            {
                self.frame = Some(StreamingDecoder::new(packed).map_err(io::Error::other)?);
            }
            let Some(frame) = &mut self.frame else { return Ok(0) };
            let length = frame.read(buffer)?;
            if length > 0 || buffer.is_empty() {
                return Ok(length);
            }
            let stored = frame.decoder.get_checksum_from_data();
            if stored.is_some() && stored != frame.decoder.get_calculated_checksum() {
                return Err(io::Error::other("wrong checksum"));
            }
            self.between = self.frame.take().map(StreamingDecoder::into_inner);
        }
    }
}

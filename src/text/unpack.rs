//! Recognises compression by content, never by file name.

use std::io::{self, BufRead, BufReader, Read};

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;
use lzma_rust2::{LzmaReader, XzReader};
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use super::stream::{Explained, Stream, limited, peek};

const MAX_LAYERS: usize = 4;
/// Four times the dictionary of `xz -9`.
const MAX_WINDOW_KIB: u32 = 256 << 10;
/// The limit of the xz and lzma decoders also counts their own tables.
const MAX_LZMA_KIB: u32 = MAX_WINDOW_KIB + 1024;

type Packed<'a> = BufReader<Stream<'a>>;

pub(super) fn unpack(mut stream: Stream<'_>) -> io::Result<Stream<'_>> {
    for _ in 0..=MAX_LAYERS {
        let (head, whole) = peek(stream, 262)?;
        let packed = BufReader::new(whole);
        let (format, unpacked): (_, Stream) = match head.as_slice() {
            [0x1f, 0x8b, ..] => ("gzip", Members::<GzDecoder<_>>::boxed(packed)),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => ("bzip2", Members::<BzDecoder<_>>::boxed(packed)),
            [0xfd, b'7', b'z', b'X', b'Z', ..] => ("xz", Box::new(XzReader::new_mem_limit(packed, true, MAX_LZMA_KIB))),
            // The second is a skippable frame, with which `pzstd` starts.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
                ("zstd", Members::<ZstdFrame>::boxed(packed))
            }
            [b'P', b'K', 3, 4, ..] => {
                return Err(io::Error::other("this is a zip archive or a workbook; unpack it, or save it as text"));
            }
            _ if head.get(257..) == Some(b"ustar") && head.contains(&0) => {
                return Err(io::Error::other("this is a tar archive; unpack it first"));
            }
            _ if is_lzma(&head) => ("lzma", Members::<LzmaReader<_>>::boxed(packed)),
            _ => return Ok(Box::new(packed)),
        };
        stream = limited(Box::new(Labelled { format, unpacked }));
    }
    Err(io::Error::other(format!("the input is compressed more than {MAX_LAYERS} times over")))
}

/// Legacy `.lzma` has no magic number, but no text in any encoding has a header as plausible as this.
fn is_lzma(head: &[u8]) -> bool {
    let [0..=224, a, b, c, d, rest @ ..] = head else { return false };
    let Some((&length, [0, ..])) = rest.split_first_chunk() else { return false };
    let (window, length) = (u32::from_le_bytes([*a, *b, *c, *d]), u64::from_le_bytes(length));
    window > 0 && window.is_multiple_of(4096) && (length == u64::MAX || length < 1 << 38)
}

/// Says which layer a failure came from.
struct Labelled<'a> {
    format: &'static str,
    unpacked: Stream<'a>,
}

impl Read for Labelled<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let format = self.format;
        self.unpacked.read(buffer).map_err(|cause| {
            io::Error::other(cause.downcast().unwrap_or_else(|cause| {
                Explained(if cause.kind() == io::ErrorKind::OutOfMemory {
                    let limit = MAX_WINDOW_KIB >> 10;
                    format!("the {format} data needs a window over the limit of {limit} MiB; unpack it first")
                } else {
                    format!("the {format} data is cut off or damaged ({cause}); fetch or pack it again")
                })
            }))
        })
    }
}

/// The decoder of one of the parts that an archive holds end to end.
trait Member<'a>: Read + Sized {
    fn open(packed: Packed<'a>) -> io::Result<Position<'a, Self>>;

    /// What follows a member that has been read to its end.
    fn close(self) -> io::Result<Packed<'a>>;
}

enum Position<'a, M> {
    Between(Packed<'a>),
    Inside(M),
    End,
}

/// Reads member after member, and skips the zeros with which tapes and block devices pad them.
struct Members<'a, M>(Position<'a, M>);

impl<'a, M: Member<'a> + 'a> Members<'a, M> {
    fn boxed(packed: Packed<'a>) -> Stream<'a> {
        Box::new(Self(Position::Between(packed)))
    }
}

impl<'a, M: Member<'a>> Read for Members<'a, M> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            if let Position::Inside(member) = &mut self.0 {
                let length = member.read(buffer)?;
                if length > 0 || buffer.is_empty() {
                    return Ok(length);
                }
            }
            self.0 = match std::mem::replace(&mut self.0, Position::End) {
                Position::Inside(member) => Position::Between(skip_zeros(member.close()?)?),
                Position::Between(mut packed) => {
                    if packed.fill_buf()?.is_empty() {
                        Position::End
                    } else {
                        M::open(packed)?
                    }
                }
                Position::End => return Ok(0),
            };
        }
    }
}

fn skip_zeros(mut packed: Packed<'_>) -> io::Result<Packed<'_>> {
    while let zeros @ 1.. = packed.fill_buf()?.iter().take_while(|&&byte| byte == 0).count() {
        packed.consume(zeros);
    }
    Ok(packed)
}

impl<'a> Member<'a> for GzDecoder<Packed<'a>> {
    fn open(packed: Packed<'a>) -> io::Result<Position<'a, Self>> {
        Ok(Position::Inside(Self::new(packed)))
    }

    fn close(self) -> io::Result<Packed<'a>> {
        Ok(self.into_inner())
    }
}

impl<'a> Member<'a> for BzDecoder<Packed<'a>> {
    fn open(packed: Packed<'a>) -> io::Result<Position<'a, Self>> {
        Ok(Position::Inside(Self::new(packed)))
    }

    fn close(self) -> io::Result<Packed<'a>> {
        Ok(self.into_inner())
    }
}

impl<'a> Member<'a> for LzmaReader<Packed<'a>> {
    fn open(packed: Packed<'a>) -> io::Result<Position<'a, Self>> {
        Self::new_mem_limit(packed, MAX_LZMA_KIB, None).map(Position::Inside)
    }

    /// The format has one member, and nothing may be dropped unseen.
    fn close(self) -> io::Result<Packed<'a>> {
        let (rest, read_ahead) = self.into_parts();
        let mut rest = skip_zeros(rest)?;
        if read_ahead.iter().chain(rest.fill_buf()?).any(|&byte| byte != 0) {
            return Err(io::Error::other("more data follows its end"));
        }
        Ok(rest)
    }
}

struct ZstdFrame<'a> {
    packed: Packed<'a>,
    decoder: FrameDecoder,
}

impl Read for ZstdFrame<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.decoder.can_collect() == 0 && !self.decoder.is_finished() {
            let one_block = BlockDecodingStrategy::UptoBlocks(1);
            self.decoder.decode_blocks(&mut self.packed, one_block).map_err(io::Error::other)?;
        }
        self.decoder.read(buffer)
    }
}

impl<'a> Member<'a> for ZstdFrame<'a> {
    fn open(mut packed: Packed<'a>) -> io::Result<Position<'a, Self>> {
        let mut decoder = FrameDecoder::new();
        decoder.set_max_window_size(u64::from(MAX_WINDOW_KIB) << 10);
        match decoder.init(&mut packed) {
            Ok(()) => Ok(Position::Inside(Self { packed, decoder })),
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame { length, .. })) => {
                let skipped = io::copy(&mut packed.by_ref().take(length.into()), &mut io::sink())?;
                if skipped < u64::from(length) {
                    return Err(io::ErrorKind::UnexpectedEof.into());
                }
                skip_zeros(packed).map(Position::Between)
            }
            Err(FrameDecoderError::WindowSizeTooBig { .. }) => Err(io::ErrorKind::OutOfMemory.into()),
            Err(other) => Err(io::Error::other(other)),
        }
    }

    fn close(self) -> io::Result<Packed<'a>> {
        let stored = self.decoder.get_checksum_from_data();
        if stored.is_some() && stored != self.decoder.get_calculated_checksum() {
            return Err(io::Error::other("wrong checksum"));
        }
        Ok(self.packed)
    }
}

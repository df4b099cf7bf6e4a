//! A list of zeros as a table, CSV or JSON, written as the zeros arrive.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use crate::Rational;
use crate::cli::context::Context;
use crate::cli::destination::Destination;
use crate::cli::json::JsonObject;
use crate::cli::status::{Failure, Outcome, Status};
use crate::cli::trace::counted;
use crate::cli::{interrupt, terminal};
use crate::diophantine::Decimal;
use crate::zeta::{Plot, Zero, ZetaError};

#[derive(Args)]
pub struct ListingFlags {
    /// The layout of the list
    #[arg(long, default_value = "table", ignore_case = true)]
    format: Layout,
}

#[derive(Args)]
pub struct PlotFlag {
    /// Draw the zeros as an SVG picture
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Layout {
    Table,
    Csv,
    Json,
}

type Stream<'a> = &'a mut dyn Iterator<Item = Result<Zero, ZetaError>>;

pub struct Listing<'a> {
    context: &'a Context,
    layout: Layout,
    plot: Option<(Destination, Plot)>,
    /// Only a chain has a period, and a least and a greatest real part.
    period: Option<String>,
    extremes: Option<[(Rational, Decimal); 2]>,
    count: u64,
    on_boundary: u64,
    /// Why the stream ended early.
    error: Option<ZetaError>,
}

impl<'a> Listing<'a> {
    pub fn new(flags: &ListingFlags, context: &'a Context) -> Self {
        let layout = if context.flags.json { Layout::Json } else { flags.format };
        Self {
            context,
            layout,
            plot: None,
            period: None,
            extremes: None,
            count: 0,
            on_boundary: 0,
            error: None,
        }
    }

    pub fn with_plot(self, flag: &PlotFlag, plot: Plot) -> Outcome<Self> {
        Ok(Self { plot: self.context.plot_file(flag.plot.as_deref())?.map(|file| (file, plot)), ..self })
    }

    pub fn with_period(self, period: &Rational) -> Self {
        Self { period: Some(period.to_string()), ..self }
    }

    /// After a stop, the zeros so far are still written as a whole list that says it is incomplete.
    pub fn write(mut self, zeros: Stream) -> Outcome {
        let first = zeros.next().transpose()?;
        interrupt::wait_for_result();
        let context = self.context;
        context.destination.write(|out| self.stream(out, &mut first.map(Ok).into_iter().chain(zeros)))?;
        if let Some((file, plot)) = &self.plot {
            file.write(|out| out.write_all(plot.to_svg().as_bytes()))?;
        }
        if self.on_boundary > 0 {
            context.note(format!("the count includes {} on the boundary", counted(self.on_boundary, "zero")));
        }
        match self.error {
            Some(ZetaError::Stopped(stop)) => {
                terminal::say(
                    "warning",
                    format!("{stop}: the list is unfinished, and ends at its last zero"),
                );
                Ok(stop.into())
            }
            Some(error) => Err(Failure::new(format!("the list is unfinished: {error}"))),
            None => Ok(Status::Done),
        }
    }

    fn stream(&mut self, out: &mut dyn Write, zeros: Stream) -> io::Result<()> {
        match self.layout {
            Layout::Table => {}
            Layout::Csv => writeln!(out, "re,im,radius,on_boundary")?,
            Layout::Json => write!(out, "{{\"zeros\":[")?,
        }
        let is_on_screen =
            matches!(self.context.destination, Destination::StandardOutput) && io::stdout().is_terminal();
        while let Some(next) = zeros.next() {
            // The zeros that are ready may take long to write.
            match next.and_then(|zero| Ok(self.context.control.check().map(|()| zero)?)) {
                Ok(zero) => self.write_zero(out, &zero).map(|()| self.record(zero))?,
                Err(error) => {
                    self.error = Some(error);
                    break;
                }
            }
            if zeros.size_hint().0 == 0 {
                if is_on_screen {
                    terminal::clear_progress();
                }
                out.flush()?;
            }
        }
        terminal::clear_progress();
        self.write_summary(out)
    }

    fn write_zero(&self, out: &mut dyn Write, zero: &Zero) -> io::Result<()> {
        let Zero { re, im, radius, on_boundary, .. } = zero;
        match self.layout {
            Layout::Table => {
                let (re, im) = (re.to_string(), im.to_string());
                let width = re.len() - re.find('.').unwrap_or(re.len()) + 4;
                if self.count == 0 {
                    writeln!(out, "{:>width$}  {:<2$}  radius", "re", "im", im.len())?;
                }
                let mark = if *on_boundary { "  on the boundary" } else { "" };
                writeln!(out, "{re:>width$}  {im}  {radius:e}{mark}")
            }
            Layout::Csv => writeln!(out, "{re},{im},{radius:e},{on_boundary}"),
            Layout::Json => {
                let comma = if self.count == 0 { "" } else { "," };
                write!(
                    out,
                    r#"{comma}{{"re":"{re}","im":"{im}","radius":"{radius:e}","on_boundary":{on_boundary}}}"#
                )
            }
        }
    }

    fn record(&mut self, zero: Zero) {
        self.count += 1;
        self.on_boundary += u64::from(zero.on_boundary);
        if let Some((_, plot)) = &mut self.plot {
            plot.add(&zero.re.to_rational(), &zero.im.to_rational());
        }
        if self.period.is_some() {
            let re = (zero.re.to_rational(), zero.re);
            let [least, greatest] = self.extremes.get_or_insert_with(|| [re.clone(), re.clone()]);
            if re.0 < least.0 {
                *least = re;
            } else if re.0 > greatest.0 {
                *greatest = re;
            }
        }
    }

    fn write_summary(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut facts = Vec::from_iter(self.period.clone().map(|period| ("period", period)));
        if let Some([(_, least), (_, greatest)]) = &self.extremes {
            facts.extend([("least_re", least.to_string()), ("greatest_re", greatest.to_string())]);
        }
        match self.layout {
            Layout::Table => {
                writeln!(
                    out,
                    "{}{}",
                    counted(self.count, "zero"),
                    if self.error.is_some() { " so far" } else { "" }
                )?;
                facts.iter().try_for_each(|(key, value)| writeln!(out, "{} = {value}", key.replace('_', " ")))
            }
            Layout::Csv => Ok(()),
            Layout::Json => {
                write!(out, "]")?;
                JsonObject::resume(out, |object| {
                    object.value("count", self.count)?;
                    object.value("complete", self.error.is_none())?;
                    facts.into_iter().try_for_each(|(key, value)| object.value(key, value))
                })
            }
        }
    }
}

//! New inputs from old ones.

use crate::dice::Dice;

const MOST_BYTES: usize = 4096;

/// What the readers give a meaning to, with `|` between.
const WORDS: &str = "x|y|λ|e|E|i|j|pi|π|sqrt|√|exp(|ln(|log |nan|inf|∞|oo|0|1|2|7|00|.|.5|e-|1/3|\
    ^|**|²|⁻|⁹|-|−|+|*|·|\\cdot|/|=|:=|(|)|{|}|[|]|,|;|:| |\t|\n|\r|\r\n|\"|'|#|!|//|```|...|#N/A|\
    é|\u{a0}|\u{feff}|\u{2028}|１|\0|\u{1a}|np.|array(|dtype=|sep=;\n|p(x)=|Title\n|dri |scq |srf |\
    Degree=|Precision=|Real;|Complex;|Sparse;|Secular;|Chebyshev;|Rational;|left,|@|>> |Out[1]= |%|% |\\frac|\\left|\\|$|&|#1|`|*^| E|d-|_dp|im|L|T_3(|He₂(|½|^-1|/x|\
    ---|─|->|<-|<|>|c(|poly(|roots(|Chebyshev(|Rational(|Sqrt[|domain=|power|coefficient|re,im|\
    Columns 1 through 2|[1] |1e3 *|lambda x:|\u{1b}[0m";

/// Numbers at the limits, and at the ends of the machine's types.
const EXTREMES: &str = "200|999|4096|10000|10001|99999|1000000|1000001|4294967296|\
    9223372036854775807|9223372036854775808|18446744073709551615|18446744073709551616|1e308|\
    1e-400|1e999999|1e-999999|2^64|9^9^9";

pub fn offspring(parents: &[Vec<u8>], dice: &mut Dice) -> Vec<u8> {
    let mut bytes = dice.pick(parents);
    for _ in 0..dice.size(6) {
        mutate(&mut bytes, parents, dice);
        bytes.truncate(MOST_BYTES);
    }
    if dice.one_in(64) {
        let unit = dice.pick(&[u16::to_le_bytes, u16::to_be_bytes]);
        bytes = String::from_utf8_lossy(&bytes).encode_utf16().flat_map(unit).collect();
        bytes.truncate(bytes.len().saturating_sub(dice.below(2)));
    }
    bytes
}

fn mutate(bytes: &mut Vec<u8>, parents: &[Vec<u8>], dice: &mut Dice) {
    let range = stretch(bytes, dice);
    let word = |list: &str, dice: &mut Dice| -> Vec<u8> {
        dice.pick(&list.split('|').collect::<Vec<_>>()).into()
    };
    let old = &bytes[range.clone()];
    let new = match dice.below(32) {
        0..=3 => Vec::new(),
        4..=5 => vec![dice.below(256) as u8],
        6..=8 => old.repeat(1 + dice.size(4) as usize),
        9 => old.repeat(dice.size(500) as usize),
        10..=13 => {
            let other = &parents[dice.below(parents.len())];
            [old, &other[stretch(other, dice)]].concat()
        }
        14..=15 => [b"(", old, b")"].concat(),
        16 if dice.one_in(4) => word(EXTREMES, dice),
        17..=19 => dice.size(99).to_string().into(),
        20..=24 => word(WORDS, dice),
        _ => [&word(WORDS, dice), old].concat(),
    };
    bytes.splice(range, new);
}

/// A part of `bytes`, mostly short.
fn stretch(bytes: &[u8], dice: &mut Dice) -> std::ops::Range<usize> {
    let start = dice.below(bytes.len() + 1);
    start..bytes.len().min(start + dice.size(24) as usize - 1)
}

//! One polynomial in three spellings, and the message for a fourth that is ambiguous.

use rootcage_io::Number;
use rootcage_io::read::{Coefficients, Order, Reader};

fn main() {
    let reader = Reader::default().order(Order::Descending);
    for text in
        ["p(z) = z² − 2.5", "array([ 1. ,  0. , -2.5])", "Degree=2; Real; -5/2 0 1", "1, 0, -2,5"]
    {
        match reader.text(text).map(|reading| reading.coefficients) {
            Ok(Coefficients::Exact(poly)) => {
                println!("{text}: the constant is {}", Number::from(&poly.coefficient(0).0))
            }
            Ok(Coefficients::Inexact(_)) => println!("{text}: inexact"),
            Err(error) => println!("{text}: {error}"),
        }
    }
}

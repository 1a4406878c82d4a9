from gateway.formats.auction import ALLOCATIONS, BIDS
from gateway.formats.reading import File, recognise
from gateway.resources import Resources

BID = b"""<Bid_MarketDocument><mRID>B-1</mRID><revisionNumber>2</revisionNumber>
  <Bid_TimeSeries><mRID>1</mRID>
    <Period><Point><quantity>10.5</quantity><price.amount>3</price.amount></Point></Period>
    <Period><Point><quantity>ten</quantity></Point></Period>
  </Bid_TimeSeries>
  <Bid_TimeSeries><mRID>2</mRID><Period/></Bid_TimeSeries>
</Bid_MarketDocument>"""


def test_a_capacity_bid_counts_the_series_with_points_and_notes_what_it_cannot_add():
    file = File(BID, Resources())
    assert recognise(file, [ALLOCATIONS, BIDS]) is BIDS
    read = BIDS.read(file)
    assert read.summary == {
        "id": "B-1",
        "version": "2",
        "series": 1,
        "points": 2,
        "total": "10.500",
    }
    assert [str(note) for note in read.notes] == [
        "line 4: the quantity 'ten' is no number, and is not in the total"
    ]

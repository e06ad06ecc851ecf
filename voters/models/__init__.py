from voters.models.roll import FormerIdentity, Voter, VotingKey

__all__ = ["FormerIdentity", "Voter", "VotingKey"]
